import codecs

import pytest

from experiments.corpus.text import decode, read_text
from experiments.errors import InputError

TEXT = "Zoë’s café\nkostet 5 € – Größe\n"


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        *(TEXT.encode(name) for name in ("utf-16-le", "utf-16-be")),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        *(TEXT.replace("\n", end).encode() for end in ("\r", "\r\n", "\r\r\n")),
        TEXT.encode() + b"\x1a",
        TEXT.replace("café", "café\0").encode(),
    ],
)
def test_marked_encodings_and_line_ends_need_no_note(data):
    decoded = decode(data, "a.txt")
    assert (decoded.text, decoded.note) == (TEXT, "")


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", TEXT),
        ("cp1252", "name\nJürgen\n"),
        ("cp1252", "Jürgen used 5 kWh/m²a\n"),
        ("mac_roman", "Jürgen,café près de la forêt\nZoë,schön\n"),
        ("cp1250", "Rząd przyjął wczoraj ustawę, która zmieniła zasady wypłaty świadczeń.\n"),
        ("cp1252", "Hélène\nSøren\nSánchez\n"),
        ("cp1250", "Řidiči chtějí více míst k parkování.\n"),
        ("cp1250", "A kerékpárút előtt sűrű erdő van.\n"),
        ("cp1250", "Začnite z več drevesi. Madžarščina\n"),
        ("cp1250", "name\nDvořák\nNěmeček\n"),
        ("cp1250", "Heslo je příliš běžné.\n"),
        ("cp1252", "Documentació en català i anglès, amb ucraïnès\n"),
        ("cp950", "id,text\n1,新密碼確認\n"),
        ("cp1254", "Şehirde daha çok ağaç olmalı.\n"),
        ("cp1257", "Mieste trūksta medžių ir dviračių takų.\n"),
        ("cp1251", "town,rent\nТихая Гавань,840\nBirch,900\n"),
        ("cp1253", "town,rent\nΉσυχο λιμάνι,840\nBirch,900\n"),
        ("cp1255", "town,rent\nנמל שקט מאוד,840\nBirch,900\n"),
        ("cp1256", "town,rent\nالميناء الهادئ,840\nBirch,900\n"),
        ("gb18030", "town,rent\n徽州小镇,840\nBirch,900\n"),
        ("cp932", "town,rent\n静かな港,840\nBirch,900\n"),
        ("cp949", "town,rent\n조용한 항구,840\nBirch,900\n"),
        ("cp1251", "Город должен строить больше велосипедных дорожек и сажать деревья.\n"),
        ("gb18030", "我们认为城市应该建设更多的自行车道，并且在街道两旁种树。\n"),
        ("cp950", "我們認為城市應該建設更多的自行車道，並且在街道兩旁種樹。\n"),
    ],
)
def test_a_code_page_is_read_and_never_silently(encoding, text):
    decoded = decode(text.encode(encoding), "a.txt")
    assert decoded.text == text
    assert f"a.txt was read as {encoding}" in decoded.note


def test_the_note_quotes_a_line_on_which_the_code_pages_differ():
    assert "line 3 has 'Crème'" in decode("name\nJosé\nCrème\n".encode("cp1252"), "a.txt").note


def test_a_windows_line_added_to_utf8_spoils_neither_part():
    decoded = decode(TEXT.encode() + "Jürgen".encode("cp1252"), "a.txt")
    assert decoded.text == TEXT + "Jürgen"
    assert "line 3 has 'Jürgen'" in decoded.note


def test_a_declared_encoding_counts_only_when_the_file_is_not_utf8():
    assert decode("да".encode("koi8-r"), "a", declared="koi8-r").text == "да"
    assert decode("да".encode(), "a", declared="koi8-r").text == "да"


def test_read_text_logs_an_inferred_encoding(tmp_path, caplog):
    (tmp_path / "a.txt").write_bytes(TEXT.encode("cp1252"))
    assert read_text(tmp_path / "a.txt") == TEXT
    assert "cp1252" in caplog.text


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\x02", None, "not a text file"),
        (b"one\ntw\xf6", "utf-8", "line 2: this is not valid utf-8"),
        (b"one", "klingon", "no encoding 'klingon'"),
    ],
)
def test_errors_name_the_cause(data, encoding, message):
    with pytest.raises(InputError, match=message):
        decode(data, "a.txt", encoding)


def test_a_missing_file_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match=r"gone\.txt: cannot be read"):
        read_text(tmp_path / "gone.txt")
