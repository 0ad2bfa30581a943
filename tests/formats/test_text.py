import pytest

from satkit.formats.text import decode_text
from satkit.support.errors import InputError

TEXT = 'name = "caf\xe9 \u2212\xa0"\nseed = 1\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends_give_the_same_text(encoding, line_end):
    assert decode_text(TEXT.replace("\n", line_end).encode(encoding), "f") == TEXT


def test_an_unknown_encoding_is_not_guessed():
    with pytest.raises(InputError, match=r"f\.toml:2: the byte 0xe9 is not valid UTF-8"):
        decode_text(b"a = 1\r\nb = 'caf\xe9'\n", "f.toml")
