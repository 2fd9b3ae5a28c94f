"""The address book: a CSV file of answers and open questions, which the user may edit."""

from __future__ import annotations

import codecs
import csv
import io
import os
import re
import shutil
import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path

from .._model.errors import InputError
from .matches import Candidate, Match
from .words import split

COLUMNS = ("address", "lat", "lon", "choice", "candidates", "note")
_HEADERS = {"latitude": "lat", "longitude": "lon", "lng": "lon", "long": "lon"}
_CANDIDATE = re.compile(r"(\d+)\. (.*?) \((-?\d+\.\d+), (-?\d+\.\d+)\)(?: \| |$)")
_DEGREES = re.compile(r"[-+]?\d+([.,]\d*)?([eE][-+]?\d{1,2})?")
_FORMULA = ("=", "+", "-", "@")
_writing = threading.Lock()

Row = dict[str, str]


def remember(book: str | os.PathLike[str], answers: Mapping[str, tuple[float, float]]) -> None:
    """Write a user's positions for these addresses into the book, which need not exist yet."""
    found = []
    for address, (lat, lon) in answers.items():
        if not (key(address) and abs(lat) <= 90 and abs(lon) <= 180):
            raise InputError(f"{address!r} cannot lie at {lat:g}, {lon:g}", field="address_book")
        found.append(Match(address, "sure", candidates=(Candidate("set by hand", lat, lon),)))
    record(book, found, replace=True)


def record(path: str | os.PathLike[str], matches: list[Match], replace: bool = False) -> None:
    """Add to the book as it is by now. Its positions stay, unless they are to be replaced."""
    with _writing:
        book = Book(path)
        for match in matches:
            if key(match.address):
                book.put(match, replace)
        book.save()


def key(address: str) -> str:
    """Case, accents, spaces and punctuation make no other address, but 12b is not 12 B."""
    words = split(address)
    return "".join(("" if one.glued and not one.is_number else " ") + one.text for one in words)


class Book:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.name = os.fsdecode(path)
        self._path = Path(os.path.expanduser(self.name))
        self._header = {name: name for name in COLUMNS}  # the user's spelling of each column
        self._delimiter, self._changed = ",", False
        self._rows: list[Row] = []
        self._by_key: dict[str, list[Row]] = {}
        self._positions: dict[str, Candidate] = {}
        if self._path.suffix.lower() not in (".csv", ".tsv", ".txt"):
            raise self._error("its name must end in .csv")
        try:
            self._read(self._text())
        except csv.Error as error:
            raise self._error(f"it is not a CSV file ({error})") from None

    def position(self, address: str) -> Candidate | None:
        return self._positions.get(key(address))

    def correction(self, address: str) -> str:
        """The address to look up in place of this one, if the user has typed any."""
        return next((row["choice"] for row in self._by_key.get(key(address), ())), "").strip()

    def put(self, match: Match, replace: bool) -> None:
        if self.position(match.address) and not replace:
            return
        if key(match.address) not in self._by_key:
            self._rows.append(dict.fromkeys(self._header, "") | {"address": _text(match.address)})
            self._by_key[key(match.address)] = self._rows[-1:]
        listed = " | ".join(f"{n}. {one}" for n, one in enumerate(match.candidates, 1))
        cells = {"candidates": listed, "note": f"{match.status}: {match.reason}"}
        if match.position:
            mark = "," if self._delimiter == ";" else "."
            lat, lon = (f"{degrees:.6f}".replace(".", mark) for degrees in match.position)
            cells = {"lat": lat, "lon": lon, "choice": "", "candidates": ""}
            cells["note"] = _text(match.candidates[0].label)
            self._positions[key(match.address)] = match.candidates[0]
        for row in self._by_key[key(match.address)]:
            if (
                not replace
                and row["note"]
                and not row["note"].startswith(("doubtful: ", "missing: "))
            ):
                cells["note"] = row["note"]  # it may be the user's own
            if not match.position:
                cells |= {"lat": "", "lon": ""}  # a choice has overruled them
            self._changed |= row != row | cells
            row.update(cells)

    def save(self) -> None:
        """Write the file whole or not at all, with the open questions first."""
        if not self._changed:
            return
        rows = sorted(self._rows, key=lambda row: key(row["address"]) in self._positions)
        try:
            target = self._path.resolve()
            with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
                draft = Path(scratch, "book")
                with draft.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
                    writer = csv.DictWriter(file, list(self._header), delimiter=self._delimiter)
                    writer.writerows([self._header, *rows])
                if target.exists():
                    shutil.copymode(target, draft)
                draft.replace(target)
        except OSError as error:
            cause = f"it cannot be written ({error.strerror}). Is it open in a spreadsheet?"
            raise self._error(cause) from None

    def _text(self) -> str:
        try:
            data = self._path.read_bytes()
        except (OSError, ValueError) as error:
            if isinstance(error, FileNotFoundError) and self._path.parent.is_dir():
                return ""
            raise self._error(f"it cannot be read: {getattr(error, 'strerror', error)}") from None
        try:
            wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
            return data.decode("utf-16" if wide else "utf-8-sig")
        except UnicodeDecodeError:
            raise self._error("it is not in UTF-8: save it as 'CSV UTF-8'") from None

    def _read(self, text: str) -> None:
        if not text.strip():
            return
        text = re.sub(r"\Asep=.\r?\n", "\n", text)
        self._delimiter = max(",;\t|", key=text.lstrip().splitlines()[0].count)
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=self._delimiter, strict=True)
        lines = [(reader.line_num, cells) for cells in reader if "".join(cells).strip()]
        header = lines[0][1] if lines else []
        self._header = {}
        for at, title in enumerate(header):
            name = _HEADERS.get(title.strip().lower(), title.strip().lower())
            self._header[name if name in COLUMNS and name not in self._header else str(at)] = title
        if not self._header.keys() >= set(COLUMNS[:3]):
            raise self._error("its first row must name the columns address, lat and lon")
        self._header |= {name: name for name in COLUMNS if name not in self._header}
        for line, cells in lines[1:]:
            if "".join(cells[len(header) :]).strip():
                raise self._error(
                    f"row {line} has more cells than the header. Is a comma unquoted?"
                )
            row = dict.fromkeys(self._header, "") | dict(zip(self._header, cells, strict=False))
            self._rows.append(row)
            address = key(row["address"])
            self._by_key.setdefault(address, []).append(row)
            answer = self._answer(row, line) if address else None
            if answer and self._positions.setdefault(address, answer) != answer:
                raise self._error(f"row {line}: {row['address']!r} has another position above")

    def _answer(self, row: Row, line: int) -> Candidate | None:
        choice, cells = row["choice"].strip(), [row["lat"].strip(), row["lon"].strip()]
        if pasted := re.fullmatch(r"(-?\d+\.\d+)[,; ]+(-?\d+\.\d+)", choice or "".join(cells)):
            cells = [pasted[1], pasted[2]]  # both in one cell, as maps copy them
        elif chosen := re.fullmatch(r"(\d+)(\.0*)?", choice):
            listed = {found[0]: found[2:] for found in _CANDIDATE.findall(row["candidates"])}
            if chosen[1] not in listed:
                raise self._error(f"row {line}: there is no candidate {choice}")
            cells = cells if any(cells) else list(listed[chosen[1]])
        elif choice or not any(cells):
            return None
        if all(map(_DEGREES.fullmatch, cells)):
            lat, lon = (float(cell.replace(",", ".")) for cell in cells)
            if abs(lat) <= 90 and abs(lon) <= 180:
                return Candidate(row["address"], lat, lon)
        raise self._error(
            f"row {line}: lat {cells[0][:40]!r} and lon {cells[1][:40]!r} are not a position, "
            "such as 60.17 and 24.94"
        )

    def _error(self, cause: str) -> InputError:
        return InputError(f"the address book {self.name}: {cause}", field="address_book")


def _text(text: str) -> str:
    """A cell that no spreadsheet takes for a formula."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA) else text
