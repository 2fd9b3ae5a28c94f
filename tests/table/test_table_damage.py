"""A damaged file gives a result or an InputError, and nothing else."""

import contextlib
import functools
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from table_samples import FLEET, MATRIX, ORDERS, load, save

from swarmroute import InputError, Plan, Problem
from swarmroute._files.sheets.sheets import read_sheet, sheet_bytes
from swarmroute._files.table.export import table_bytes
from swarmroute._files.table.problem import read_table
from swarmroute._pricing.evaluate import evaluate

SEEDED = settings(derandomize=True, deadline=None, max_examples=100)
CELLS = [
    *("", " ", "-1", "0", "1e999", "-1e999", "inf", "nan", "9" * 400, "1,234", "1.234", "²", "٣"),
    *("25:00", "0930", "9:00+9999", "23:00-1", "01/02/2030", "0001-01-01", "9999-12-31 23:59+1"),
    *("depot", "open", "start", "end", "id", "due", "window", "delivery_kg", "from", "to", "kind"),
]
SCRAPS = st.sampled_from([b'"', b",", b";", b"\n", b"\t", b"\0", b"sep=", b"<", b"9999999", b"-"])
EDITS = st.lists(
    st.tuples(
        st.integers(0, 9999), st.sampled_from([0, 1, 9, 9999]), SCRAPS | st.binary(max_size=3)
    ),
    min_size=1,
    max_size=3,
)


def damaged(data, edits):
    for place, length, scrap in edits:
        at = place % (len(data) + 1)
        data = data[:at] + scrap + data[at + length :]
    return data


@pytest.fixture(scope="module")
def readers(tmp_path_factory):
    """By name: the path to write to, sound content, and the reader."""
    folder = tmp_path_factory.mktemp("damage")
    problem = load(folder, ORDERS, fleet=save(folder, FLEET, "vans.csv"))
    plan = evaluate(problem, [[1, 2], [3]], [0, 1])
    orders = functools.partial(read_table, folder / "orders.csv", capacity=30)
    sheet = functools.partial(read_sheet, problem)
    cases = {
        "places.csv": (ORDERS.encode(), functools.partial(read_table, capacity=30)),
        "fleet.csv": (FLEET.encode(), lambda path: orders(fleet=path, capacity=None)),
        "matrix.csv": (MATRIX.encode(), lambda path: orders(duration_matrix=path)),
        "sheets.csv": (sheet_bytes(plan, ".csv"), sheet),
        "places.xlsx": (table_bytes(problem, ".xlsx"), read_table),
        "sheets.xlsx": (sheet_bytes(plan, ".xlsx"), sheet),
    }
    for name, (data, reader) in cases.items():
        (folder / name).write_bytes(data)
        reader(folder / name)
    return {name: (folder / name, *case) for name, case in cases.items()}


def survives(readers, name, change):
    path, data, reader = readers[name]
    path.write_bytes(change(data))
    with contextlib.suppress(InputError):
        assert isinstance(reader(path), Problem | Plan)


TEXT_FILES = ["places.csv", "fleet.csv", "matrix.csv", "sheets.csv"]
WORKBOOKS = ["places.xlsx", "sheets.xlsx"]


@pytest.mark.parametrize("name", TEXT_FILES + WORKBOOKS)
@settings(SEEDED, max_examples=80)
@given(EDITS)
def test_damaged_bytes(readers, name, edits):
    survives(readers, name, lambda data: damaged(data, edits))


@pytest.mark.parametrize("name", TEXT_FILES)
@SEEDED
@given(st.dictionaries(st.integers(0, 999), st.sampled_from(CELLS), min_size=1, max_size=4))
def test_wrong_cells(readers, name, cells):
    def change(data):
        rows = [line.split(",") for line in data.decode().splitlines()]
        for place, cell in cells.items():
            row = rows[place % len(rows)]
            row[place // len(rows) % len(row)] = f'"{cell}"'
        return "".join(",".join(row) + "\n" for row in rows).encode()

    survives(readers, name, change)


@pytest.mark.parametrize("name", WORKBOOKS)
@settings(SEEDED, max_examples=80)
@given(st.sampled_from(["sheet1.xml", "sheet2.xml", "styles.xml", "workbook.xml"]), EDITS)
def test_damage_inside_a_workbook(readers, name, part, edits):
    def change(data):
        result = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
            for member in old.namelist():
                content = old.read(member)
                new.writestr(member, damaged(content, edits) if member.endswith(part) else content)
        return result.getvalue()

    survives(readers, name, change)
