import pytest
from cli_support import ORDERS, saved


@pytest.fixture(autouse=True)
def orders_folder(tmp_path, monkeypatch):
    """Each test runs in a folder of its own, which holds orders.csv."""
    monkeypatch.chdir(tmp_path)
    saved("orders.csv", ORDERS)
