import codecs

import pytest

from turingstack.source import reading
from turingstack.source.errors import FileError, SourceError, TuringError, error_at
from turingstack.source.reading import decode_source, read_bytes
from turingstack.source.text import Source, Span

TEXT = "état 1\n\tfin\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_way_of_saving_gives_the_same_text(encoding, line_end):
    assert decode_source("f", TEXT.replace("\n", line_end).encode(encoding)).text == TEXT


def test_a_no_break_space_is_a_space_except_between_quotes():
    warnings = []
    assert decode_source("f", 'a\u00a0 "b\u00a0c"'.encode(), warnings.append).text == 'a  "b\u00a0c"'
    assert [each.render().split(" is ")[0] for each in warnings] == ["f:1:6: warning: a no-break space between quotes"]


def test_where_no_plain_space_is_left_those_between_quotes_were_plain_too():
    assert decode_source("f", "c\u00a0==\u00a0'\u00a0'".encode(), pytest.fail).text == "c == ' '"
    assert decode_source("f", "c=='\u00a0'".encode()).text == "c=='\u00a0'"


def test_invisible_characters_do_not_make_another_name():
    assert decode_source("f", "st\u00adart\u200b\u3000x\u2028y".encode()).text == "start x\ny"


@pytest.mark.parametrize(
    ("text", "encoding", "is_doubted"),
    [("Привет", "cp1251", True), ("γειά", "cp1253", True), ("ação, déjà", "cp1252", False), ("ééé", "utf-8", False)],
)
def test_another_code_page_is_not_misread_in_silence(text, encoding, is_doubted):
    warnings = []
    decode_source("f", text.encode(encoding), warnings.append)
    assert ["read as Windows-1252" in each.message for each in warnings] == [True] * is_doubted


@pytest.mark.parametrize(("data", "kind"), [(rb"{\rtf1\ansi 0 1 1 r 0}", "Rich Text"), (b"PK\3\4\0\x81", "office")])
def test_a_document_is_named_as_such(data, kind):
    with pytest.raises(TuringError, match=kind):
        decode_source("f", data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("é\n".encode() + b"a\xe9", "f:2:2: error: the file mixes UTF-8 with another encoding"),
        (b"abcdefgh\0", "f:1:9: error: a NUL character"),
        (b"ab\x81", "f:1:3: error: the text is neither UTF-8 nor Windows-1252"),
        (codecs.BOM_UTF16_LE + b"a\0b", "f:1:2: error: the text is not valid UTF-16-LE"),
    ],
)
def test_ambiguous_bytes_are_refused_with_their_place(data, message):
    with pytest.raises(SourceError) as failure:
        decode_source("f", data)
    assert str(failure.value).startswith(message)


def test_a_file_over_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "MAX_FILE_BYTES", 3)
    (tmp_path / "f").write_bytes(b"1234")
    with pytest.raises(FileError, match="over the limit of 3 bytes"):
        read_bytes(tmp_path / "f")


def test_the_caret_allows_for_wide_and_control_characters():
    source = Source("f", "ok\n漢\x1b x\n")
    assert str(error_at(Span(source, 6, 7), "why")) == "f:2:4: error: why\n漢\\x1b x\n       ^"
