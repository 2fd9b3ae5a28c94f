"""Names, addresses, phone numbers and instructions, found among a table's other columns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple
from urllib.parse import quote

from .._model.problem import Problem
from .headers import origin_role, role

_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?([./-])\d\d?\1\d{2,4}|\d{4}/\d\d?/\d\d?")
# Dates other than the day's own.
_OTHER_DATE = re.compile(
    r"order|creat|invoice|book|print|export|expir|best|since|auftrag|rechnung|pedido|factur|"
    r"commande|ordine|zamów|sipariş|pesan|订单|下单|注文|заказ",
    re.IGNORECASE,
)
_NAVIGATION = "https://www.google.com/maps/dir/?api=1&destination="


class _Columns(NamedTuple):
    names: list[str]
    addresses: list[str]
    phones: list[str]
    instructions: list[str]


def _columns(problem: Problem, roles: Mapping[str, str]) -> _Columns:
    def having(*wanted: str) -> list[str]:
        return [header for one in wanted for header, role in roles.items() if role == one]

    names = having("party name", "party", "name", "place", "person")
    name = [one for one in names if _is_wordy(problem.extra[one])][:1]
    return _Columns(name, having("address"), having("phone"), having("instructions"))


class Labels:
    """What a driver is told about each place. Each role lists headers of `problem.extra`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.shipments = {
            node: one for one in problem.shipments for node in (one.pickup, one.delivery)
        }
        filled = [header for header, cells in problem.extra.items() if any(cells)]
        # The two ends of a shipment that was one row share its cells, but not its columns.
        self._origins = {
            one.pickup
            for one in problem.shipments
            if all(cells[one.pickup] == cells[one.delivery] for cells in problem.extra.values())
        }
        theirs = {one: origin_role(one) for one in filled if self._origins}
        self._pickup = _columns(problem, {one: what for one, what in theirs.items() if what})
        self._usual = _columns(problem, {one: role(one) for one in filled if not theirs.get(one)})
        self.names, self.addresses, self.phones, self.instructions = (
            usual + pickup for usual, pickup in zip(self._usual, self._pickup, strict=True)
        )
        known = {*self.names, *self.addresses, *self.phones, *self.instructions}
        self.others = [header for header in filled if header not in known]
        dates = {header: _one_date(header, problem.extra[header]) for header in self.others}
        found = set(filter(None, dates.values()))
        self.date = problem.date or (found.pop() if len(found) == 1 else "")
        rest = [header for header in self.others if not self.date or dates[header] != self.date]
        self._texts = [header for header in rest if _is_prose(problem.extra[header])]
        self._codes = [header for header in rest if header not in self._texts]

    def _at(self, node: int) -> _Columns:
        return self._pickup if node in self._origins else self._usual

    def _joined(self, headers: Iterable[str], node: int, separator: str) -> str:
        cells = (self._problem.extra[header][node].strip() for header in headers)
        return separator.join(dict.fromkeys(filter(None, cells)))

    def name(self, node: int) -> str:
        """The place's name, or else its id."""
        return self._joined(self._at(node).names, node, "") or str(self._problem.ids[node])

    def address(self, node: int) -> str:
        return self._joined(self._at(node).addresses, node, ", ")

    def phone(self, node: int) -> str:
        return self._joined(self._at(node).phones, node, ", ")

    def instruction(self, node: int) -> str:
        return self._joined(self._at(node).instructions or self._usual.instructions, node, "; ")

    def details(self, node: int, most: int | None = None) -> str:
        """The other columns under their headers: any free text, and `most` of the rest."""
        headers = (*self._texts, *self._codes[:most])
        cells = ((header, self._problem.extra[header][node]) for header in headers)
        return "; ".join(f"{header}: {text}" for header, text in cells if text)

    def navigation(self, node: int) -> str | None:
        """A link that opens directions to the place: to its position, or else to its address."""
        if self._problem.geographic and self._problem.coords is not None:
            lat, lon = self._problem.coords[node]
            return f"{_NAVIGATION}{lat:.6f}%2C{lon:.6f}"
        address = self.address(node)
        return _NAVIGATION + quote(address, safe="", errors="replace") if address else None


def _one_date(header: str, cells: Iterable[str]) -> str:
    """The date that the whole column holds, if it may be the day's."""
    distinct = {cell.strip().removesuffix(" 00:00:00") for cell in cells} - {""}
    date = distinct.pop() if len(distinct) == 1 else ""
    return date if _DATE.fullmatch(date) and not _OTHER_DATE.search(header) else ""


def _is_prose(cells: Iterable[str]) -> bool:
    """Whether a column may hold remarks, whatever its header: some cell has three words."""
    return any(sum(map(str.isalpha, cell[:200].split())) > 2 for cell in cells)


def _is_wordy(cells: Iterable[str]) -> bool:
    """Whether most of the cells that are filled have letters."""
    wordy = [any(map(str.isalpha, cell)) for cell in cells if cell]
    return 2 * sum(wordy) > len(wordy)
