"""What a driver can use a column for, going by its header."""

from __future__ import annotations

import functools
import re
import unicodedata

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
# Words that mark a column as being about a shipment's pickup.
_ORIGIN = re.compile(
    r"\b(pick ?up|pu|from|origine?|origem|origen|src|source|sender|shipper|collect(ion)?|von"
    r"|recogida|remitente|remetente|coleta|recolha|enlevement|expediteur|collecte|ritiro|mittente"
    r"|herkomst|afzender|nadawca|odbioru?|asal|pengirim|jemput|откуда|отправител\w*|забора?)\b"
    r"|abhol(ung)?|absender|ophaal|取货|取件|发货|发件|寄件|起点|集荷|出発地|出荷元"
)


@functools.lru_cache(maxsize=1024)
def role(header: str) -> str:
    return _role(_bare(header))


def origin_role(header: str) -> str | None:
    """The role of a column about a pickup, such as "From address". None for any other."""
    rest, count = _ORIGIN.subn(" ", _bare(header))
    return (_role(rest) if rest.strip() else "place") if count else None


def _bare(header: str) -> str:
    spaced = re.sub("(?<=[a-z])(?=[A-Z])|_", " ", header).casefold()
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced))


def _role(bare: str) -> str:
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
