"""Names, addresses, phone numbers and instructions, found among a table's other columns."""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Iterable
from urllib.parse import quote

from .._model.problem import Problem

# Words of headers, without accents. With a star, one may be part of a compound: Lieferadresse.
_WORDS = {
    "foreign": "email mail ip url web website billing invoice factura facturation rechnung* "
    "product item sku article artikel* producto produto produit prodotto sender 邮箱* 商品* 发件* "
    "寄件*",
    "crew": "driver drivers courier conductor repartidor motorista chauffeur* livreur fahrer* "
    "autista kierowc* surucu* sofor* sopir pengemudi vehicle route 司机* 運転手* водител* курьер*",
    "phone": "phone* tel telef* telf tlf mobile mobil movil celular cellulare telemovel portable "
    "handy gsm whatsapp rufnummer 电话* 手机* 電話* телефон* telepon",
    "instructions": "instruc* instruk* istruzion* note notes nota notas notiz* notitie* comment* "
    "coment* kommentar* remark* remarque* observa* obs osservazion* bemerkung* anmerkung* "
    "hinweis* anweisung* opmerking* consigne* indicacion* directions memo uwagi 备注* 说明* "
    "注意* 備考* примечани* комментари* message notatk* notu notlar aciklama* catatan "
    "keterangan",
    "address": "address* addr addr1 addr2 adres* direccion* domicilio endereco* morada indirizzo* "
    "anschrift* street* strasse* straat* calle rua rue via logradouro ulica house housenumber "
    "hausn* huisn* civico postcode* postal* zip zipcode plz postleitzahl cp cep cap city town "
    "suburb ciudad localidad poblacion municipio cidade bairro localidade ville commune stadt "
    "ort wohnort plaats woonplaats stad citta comune localita miasto 地址* 街道* 城市* 邮编* "
    "住所* адрес* улица город alamat",
    "code": "id no nr num number code ref type group numero codigo codice tipo kundennummer "
    "klantnummer 编号* 编码* 类型*",
    "party": "customer* client* company business recipient consignee receiver shop store empresa "
    "destinatari* destinataire tienda loja razon razao raison societe entreprise magasin kunde* "
    "firma firmen* empfanger* klant* bedrijf* ontvanger azienda ragione negozio klient* odbiorca "
    "客户* 公司* 门店* 收货人* 收件人* 顧客* клиент* musteri pelanggan",
    "name": "name kundenname firmenname nombre nome nom naam* nazwa 名称* 姓名* 名前* имя название "
    "nama 氏名*",
    "person": "contact* contato contatto kontakt* first last firstname lastname surname 联系人*",
    "place": "location place site destination stop label title lugar local lieu standort locatie",
}
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?([./-])\d\d?\1\d{2,4}|\d{4}/\d\d?/\d\d?")
# Dates other than the day's own.
_OTHER_DATE = re.compile(
    r"order|creat|invoice|book|print|export|expir|best|since|auftrag|rechnung|pedido|factur|"
    r"commande|ordine|zamów|sipariş|pesan|订单|下单|注文|заказ",
    re.IGNORECASE,
)
_NAVIGATION = "https://www.google.com/maps/dir/?api=1&destination="


class Labels:
    """What a driver is told about each place. Each role lists headers of `problem.extra`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.shipments = {
            node: one for one in problem.shipments for node in (one.pickup, one.delivery)
        }
        filled = [header for header, cells in problem.extra.items() if any(cells)]
        roles = {header: _role(header) for header in filled}

        def having(*wanted: str) -> list[str]:
            return [header for role in wanted for header in filled if roles[header] == role]

        names = having("party name", "party", "name", "place", "person")
        self.names = [one for one in names if _is_wordy(problem.extra[one])][:1]
        self.addresses = having("address")
        self.phones = having("phone")
        self.instructions = having("instructions")
        known = {*self.names, *self.addresses, *self.phones, *self.instructions}
        self.others = [header for header in filled if header not in known]
        dates = {header: _one_date(header, problem.extra[header]) for header in self.others}
        found = set(filter(None, dates.values()))
        self.date = problem.date or (found.pop() if len(found) == 1 else "")
        rest = [header for header in self.others if not self.date or dates[header] != self.date]
        self._texts = [header for header in rest if _is_prose(problem.extra[header])]
        self._codes = [header for header in rest if header not in self._texts]

    def _joined(self, headers: Iterable[str], node: int, separator: str) -> str:
        cells = (self._problem.extra[header][node].strip() for header in headers)
        return separator.join(dict.fromkeys(filter(None, cells)))

    def name(self, node: int) -> str:
        """The place's name, or else its id."""
        return self._joined(self.names, node, "") or str(self._problem.ids[node])

    def address(self, node: int) -> str:
        return self._joined(self.addresses, node, ", ")

    def phone(self, node: int) -> str:
        return self._joined(self.phones, node, ", ")

    def instruction(self, node: int) -> str:
        return self._joined(self.instructions, node, "; ")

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


@functools.lru_cache(maxsize=1024)
def _role(header: str) -> str:
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", header).casefold()
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced))
    words = set(re.findall(r"[^\W_]+", bare))
    found = [
        role
        for role, known in _WORDS.items()
        if any(one[:-1] in bare if one[-1] == "*" else one in words for one in known.split())
    ]
    if found[:1] == ["crew"]:  # a note to the driver, but not the driver's name or phone
        return "instructions" if "instructions" in found else "foreign"
    if "person" in found and found[0] in ("party", "name"):
        return "person"
    if "address" in found and words & {"id", "type"}:
        return "code"
    return "party name" if found[:2] == ["party", "name"] else "".join(found[:1])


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
