# `make demo` and `make test` need Python 3.11 or later and a C compiler, and set up the rest.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
export PATH := $(abspath $(BIN)):$(PATH)
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile
# Folders are included, because removing a file changes its folder.
KERNELS := $(shell find ext)

.PHONY: demo serve test lint build clean

demo: build
	$(BIN)/swarmroute demo $(ARGS)

serve: build $(VENV)/needs-serve $(VENV)/needs-addresses $(VENV)/needs-roads
	$(BIN)/swarmroute serve --open $(ARGS)

test: build $(VENV)/needs-test $(VENV)/needs-roads $(VENV)/extract
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/needs-test $(VENV)/needs-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $(filter %.pyx %.pxd %.pxi,$(shell find ext tests bench))
	$(BIN)/biome ci
	$(BIN)/mypy
	PYTHONPATH=src $(BIN)/lint-imports --no-cache
	$(BIN)/shellcheck .ci/run .ci/*.sh
	$(BIN)/actionlint .github/workflows/*.yml
	$(BIN)/python .ci/check_identifiers.py

build: $(VENV)/built

clean:
	rm -rf $(VENV) build dist wheelhouse src/*.egg-info
	find src -name '*.so' -delete

$(VENV)/created:
	$(PYTHON) -m venv $(VENV)
	@touch $@

# `pip install ".[test]"` would compile the kernels again, so extras are installed by their lists.
$(VENV)/needs-%: pyproject.toml $(VENV)/created
	$(BIN)/python .ci/requirements.py $* > $@.txt
	$(PIP) --requirement $@.txt
	@touch $@

$(VENV)/extract: .ci/extract.txt $(VENV)/created
	$(PIP) --no-deps --requirement $<
	@touch $@

$(VENV)/installed: setup.py $(VENV)/needs-build
	$(PIP) --editable .
	@touch $@ && touch -r $@ $(VENV)/built

$(VENV)/built: $(KERNELS) | $(VENV)/installed
	@if [ ! -e $@ ] || [ -n "$$(find ext -newer $@)" ]; then \
		$(BIN)/python setup.py build_ext --inplace; fi
	@touch $@
