"""Guessing the code page of text that is not Unicode.

A table is mostly digits, with a few names, which is too little for statistics on letters. So the
commonest cases are told by their shape first, and charset-normalizer judges the rest.
"""

from __future__ import annotations

import re

from ..._model.errors import InputError

_CANDIDATES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("gb18030", "cp950", "cp932", "cp949", "cp874"),
]
_SAMPLE_LINES = 2000
_WESTERN = set("àáâãäåæçèéêëìíîïñòóôõöøùúûüÿœšžßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜŒŠŽ")
_SIGNS = set("\xa0€£°ºª§«»–—‘’“”„…·×½©®™´")
# What Czech letters (ě, ř before a vowel with an accent, č beside š or ž) look like as cp1252.
_CENTRAL = re.compile("ì[a-z]|ø[áí]|[šž].{0,30}[èøæ]|[èøæ].{0,30}[šž]", re.IGNORECASE)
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
    if _is_western(sample):
        return "cp1250" if _CENTRAL.search(sample.decode("cp1252")) else "cp1252"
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
