"""Guessing the code page of text that is not Unicode.

A table is mostly digits, with a few names, which is too little for statistics on letters. So the
commonest cases are told by their shape first, and charset-normalizer judges the rest.
"""

from __future__ import annotations

import contextlib
import itertools
import re

from ..._model.errors import InputError

_CANDIDATES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("gb18030", "cp950", "cp932", "cp949", "cp874"),
]
_SAMPLE_LINES = 2000
_WESTERN = set("àáâãäåæçèéêëìíîïñòóôõöøùúûüÿœšžßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜŒŠŽ")
_SIGNS = set("\xa0€£°ºª§«»–—‘’“”„…·×½©®™´")
# For a language whose code page can pass for cp1252: that page, the letters past ASCII that it
# has, and what shows in cp1252 where a Western language would not have it.
_LOOKALIKES = (
    ("cp1250", "áčďéěíňóřšťúůýžäôľĺŕćđ", "ì[a-z]|ø[áí]|[šž].{0,30}[èøæ]|[èøæ].{0,30}[šž]|iæ\\b"),
    ("cp1250", "ąćęłńóśźż", "ñ(?![aeiouáéíóú])|[a-z][³¹¿]|[³£¿¯][a-z]|œ(?![uil])|æ\\b|ê\\b"),
    ("cp1250", "áéíóöőúüű", "õ(?!e)|[áíóöü].{0,30}û|û.{0,30}[áíóöü]"),
    ("cp1250", "ăâîşţ", "[a-z]þ|[a-z]º[a-z]|ª[a-z]{2}"),
    ("cp1254", "çğıİöşüâîû", "[a-z]ý[a-z]|[a-z]ð[a-z]|þ[a-z]|[a-z]ý\\b|\\bý[a-z]"),
)
_HEBREW_WORD = re.compile(rb"[\xe0-\xe9\xeb\xec\xee\xf0-\xf2\xf4\xf6-\xfa]+[\xe0-\xfa]")
_FOREIGN_RUN = re.compile(r"[^\x00-\x7f]+")
# The lead bytes of each standard's punctuation and everyday characters, and its lowest trail byte.
_EVERYDAY = {
    "gb18030": ({0xA1, 0xA3, *range(0xB0, 0xD8)}, 0xA1),
    "cp950": ({0xA1, *range(0xA4, 0xC7)}, 0x40),
}


def guess_code_page(data: bytes) -> str:
    """The likeliest code page of `data`, which is not valid UTF-8."""
    lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:_SAMPLE_LINES])
    _refuse_damaged_utf8(data, sample)
    if _is_hebrew(sample):
        return "cp1255"
    if lookalike := _latin_lookalike(sample):
        return lookalike
    if _is_western(sample):
        return "cp1252"
    shares = {name: _everyday_share(sample, name) for name in _EVERYDAY}
    chinese = max(shares, key=shares.__getitem__)
    if shares[chinese] >= 0.8:
        return "cp949" if chinese == "gb18030" and _is_korean(sample) else chinese

    from charset_normalizer import from_bytes

    words = b" ".join(word for word in re.split(rb"[\s,;]+", sample) if not word.isascii())
    best = from_bytes(words, cp_isolation=_CANDIDATES, preemptive_behaviour=False).best()
    if best is not None:
        return best.encoding
    if shares[chinese] >= 0.5:
        return chinese
    raise InputError("the encoding cannot be told: save the file as UTF-8, or give the encoding")


def next_guess(data: bytes, guessed: str) -> tuple[str, str, str] | None:
    """A word as it was read, the next likeliest code page, and the same word in that."""
    words = itertools.islice(re.finditer(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data), 2000)
    found = [word[0] for word in words if len(word[0]) <= 40]
    latin = guessed in ("cp1252", "cp1250", "cp1254", "cp1257")
    wide = guessed in _CANDIDATES[8:12]
    others = _CANDIDATES[:2] if latin else _CANDIDATES[8:12] if wide else _CANDIDATES[2:7]
    for other in others:
        for word in found:
            with contextlib.suppress(UnicodeError):
                if word.decode(guessed) != word.decode(other):
                    return word.decode(guessed), other, word.decode(other)
    return None


def _latin_lookalike(sample: bytes) -> str | None:
    western = sample.decode("cp1252", "replace")
    for code_page, letters, signs in _LOOKALIKES:
        text = sample.decode(code_page, "replace")
        foreign = [char for char in "".join(_FOREIGN_RUN.findall(text)) if char not in _SIGNS]
        own = sum(char in letters or char.lower() in letters for char in foreign)
        in_words = len(re.findall(r"[^\x00-\x7f]{5}", text)) * 20 < len(foreign)
        if in_words and own >= 0.95 * len(foreign) and re.search(signs, western, re.IGNORECASE):
            return code_page if re.search(rb"[a-z][\x80-\xff]", sample) else None
    return None


def _is_hebrew(sample: bytes) -> bool:
    """Hebrew has no capitals, and five letters that come only at the end of a word."""
    words = re.findall(rb"[A-Za-z\x80-\xff]*[\x80-\xff][A-Za-z\x80-\xff]*", sample)
    long = [word for word in words if len(word) > 1]
    fitting = sum(_HEBREW_WORD.fullmatch(word) is not None for word in long)
    return sum(map(len, long)) >= 4 and fitting >= 0.95 * len(long)


def _refuse_damaged_utf8(data: bytes, sample: bytes) -> None:
    """Any code page would garble a UTF-8 file that has a stray byte or was cut in a letter."""
    foreign = "".join(_FOREIGN_RUN.findall(sample.decode("utf-8", "replace")))
    if foreign.count("\ufffd") * 5 <= len(foreign):
        line = data.decode("utf-8", "replace").partition("\ufffd")[0].count("\n") + 1
        raise InputError(f"line {line} has bytes that are not UTF-8, unlike the rest of the file")


def _is_western(sample: bytes) -> bool:
    """Whether, read as cp1252, the accents come one or two at a time, within Latin words."""
    text = re.sub(r"(?<=m)[²³](?![a-z])", "", sample.decode("cp1252", "replace"))
    runs = list(_FOREIGN_RUN.finditer(text))
    plausible = 0
    for run in runs:
        letters = [char for char in run[0] if char not in _SIGNS]
        around = text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1]
        in_word = any(map(str.isalpha, around)) and len(letters) <= 2
        if _WESTERN.issuperset(letters) and (in_word or len(run[0]) == 1):
            plausible += 1
    return "\ufffd" not in text and plausible >= 0.9 * len(runs)


def _is_korean(sample: bytes) -> bool:
    """Hangul has the codes of the Chinese characters from a to r in pinyin, and no later ones."""
    letters = set(re.findall(rb"[\x80-\xff].", sample))
    return len(letters) >= 12 and all(0xB0 <= lead <= 0xC8 and end > 0xA0 for lead, end in letters)


def _everyday_share(sample: bytes, encoding: str) -> float:
    """The share of the characters past ASCII that are common in Chinese, read this way."""
    try:
        foreign = "".join(_FOREIGN_RUN.findall(sample.decode(encoding)))
        codes = [char.encode(encoding) for char in foreign]
    except UnicodeError:
        return 0.0
    leads, lowest = _EVERYDAY[encoding]
    return sum(code[0] in leads and code[-1] >= lowest for code in codes) / len(codes)
