"""The examples in the docs run as written, and the reference names everything that is public."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import swarmroute as sr
from swarmroute import kernels, planning

ROOT = Path(__file__).resolve().parents[1]


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, language):
    """A page's code in one language, with the rest blanked so that line numbers match."""
    text, code = read(page), ""
    for block in re.finditer(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        code += "\n" * (text.count("\n", 0, block.start(1)) - code.count("\n")) + block[1]
    if not code:
        pytest.skip(f"{page} has no {language} block")
    return code


def run(folder, *arguments):
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    "page", ["README.md", "docs/api.md", "docs/tutorial.md", "docs/planning.md"]
)
def test_python_examples_run(page, tmp_path):
    run(tmp_path, "-c", blocks(page, "python"))


def test_embedding_examples_run_with_their_cython(tmp_path, monkeypatch):
    page = "docs/embedding.md"
    (tmp_path / "rules.pyx").write_text(blocks(page, "cython"))
    monkeypatch.setenv("CFLAGS", "-O0")
    run(tmp_path, "-m", "cython", "-3", "-I", str(ROOT / "ext"), "rules.pyx")
    setup = "import setuptools as s; s.setup(ext_modules=[s.Extension('rules', ['rules.c'])])"
    run(tmp_path, "-c", setup, "build_ext", "--inplace")
    priced = "assert np.isclose(rules.cost_of(kernels, np.intc([1, 2])), costs[0])"
    # With -c there is no file for Dask's workers to import, so they do not rerun the whole page.
    run(tmp_path, "-c", blocks(page, "python") + priced)


def public_names(item):
    """The item's arguments and, for a class, its members."""
    if item is sr.Parameters or (inspect.isclass(item) and issubclass(item, BaseException)):
        return []
    names = list(inspect.signature(item).parameters)
    if inspect.isclass(item):
        names += vars(item)
    return [name for name in names if not name.startswith("_") and name != "model_flags"]


@pytest.mark.parametrize(
    ("module", "page"),
    [(sr, "docs/api.md"), (kernels, "docs/embedding.md"), (planning, "docs/planning.md")],
)
def test_reference_is_complete(module, page):
    prose = re.sub(r"^```.*?^```", "", read(page), flags=re.MULTILINE | re.DOTALL)
    mentioned = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", prose))))
    names = set(module.__all__)
    for item in (getattr(module, name) for name in module.__all__):
        names.update(public_names(item) if callable(item) else item)
    assert not names - mentioned
