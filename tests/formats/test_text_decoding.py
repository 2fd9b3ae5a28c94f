import codecs

import pytest
from format_samples import saved

from swarmroute import InputError
from swarmroute._files.text import decoding as text
from swarmroute._files.text.decoding import read_decoded, read_text
from swarmroute._model.extras import require

TABLE = "id,x\nCafé 仓库,1\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_needs_no_guess(tmp_path, encoding, mark):
    decoded = read_decoded(saved(tmp_path, (mark + TABLE).encode(encoding)))
    assert (decoded.text, decoded.guessed, decoded.notes) == (TABLE, None, ())


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Café Noord", "cp1252"),
        ("Müller, Größe, Crème brûlée, São João, Århus, Tromsø, Forlì", "cp1252"),
        ("5 €, 2 m³, l’été", "cp1252"),
        ("客户", "gb18030"),
        ("仓库,北京市朝阳区建国路,上海超市,便利店,饭店", "gb18030"),
        ("倉庫", "cp950"),
        ("台北市中山路,便利商店", "cp950"),
        ("Склад,Магазин на Тверской", "cp1251"),
        ("Łódź,Świętokrzyska,Gdańsk", "cp1250"),
        ("Plzeň,Dvořák,České Budějovice", "cp1250"),
        ("東京都,さくら商店", "cp932"),
        ("서울 강남구,부산 상회,대전 식당,인천", "cp949"),
    ],
)
def test_code_pages_are_guessed_from_a_few_names(tmp_path, names, encoding):
    content = f"id,x\n{names},1\n"
    decoded = read_decoded(saved(tmp_path, content.encode(encoding)))
    assert decoded.text == content
    assert encoding in decoded.notes[0]


def test_a_given_encoding_beats_the_guess_but_not_a_mark(tmp_path):
    assert read_decoded(saved(tmp_path, "Gdańsk".encode("cp1250")), "cp1250") == ("Gdańsk", None)
    assert read_text(saved(tmp_path, codecs.BOM_UTF8 + "é".encode()), "cp1252") == "é"


def test_all_line_ends_become_one(tmp_path):
    assert read_text(saved(tmp_path, b"a\r\nb\rc\r\r\nd\n\x1a")) == "a\nb\nc\nd\n"


@pytest.mark.parametrize(
    ("content", "encoding", "message"),
    [
        (bytes(range(256)), None, "binary"),
        (b"PK\x03\x04abc", None, "workbook"),
        (b"\x1f\x8b\x08", None, "gzip"),
        (b"a\ncaf\xe9\n", "utf-8", "line 2 is not utf-8"),
        ("a\n北京市朝阳区\n上海".encode()[:-1], None, "line 3 has bytes that are not UTF-8"),
        (b"abc", "klingon", "'klingon' is not known"),
        (b"abc", "base64", "'base64' is not known"),
    ],
)
def test_what_is_not_text_is_refused(tmp_path, content, encoding, message):
    with pytest.raises(InputError, match=message):
        read_text(saved(tmp_path, content), encoding)


def test_what_is_not_a_file_is_refused(tmp_path):
    for path, message in [(tmp_path, "folder"), (tmp_path / "no", "no such"), (7, "path of a")]:
        with pytest.raises(InputError, match=message):
            read_text(path)


def test_the_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_FILE_BYTES", 10)
    assert read_text(saved(tmp_path, "x" * 10)) == "x" * 10
    with pytest.raises(InputError, match="too large"):
        read_text(saved(tmp_path, "x" * 11))


def test_a_missing_extra_says_how_to_install_it():
    assert require("codecs", "plot") is codecs
    with pytest.raises(InputError, match=r'pip install "\.\[plot\]"'):
        require("swarmroute_absent.sub", "plot")
