"""The short cut through quoted cells reads them as the csv module does, or leaves them to it."""

import itertools

import pytest

from reliability.ingest.delimited import _simply_split, _unquoted


def test_every_short_text_is_split_as_the_csv_module_would():
    texts = (
        "".join(letters) + "\n" for size in range(8) for letters in itertools.product('a,"\n', repeat=size)
    )
    for text in texts:
        assert _simply_split(text, ",") in (None, _unquoted(text, iter(()), ",")), text


@pytest.mark.parametrize(
    ("text", "grid"),
    [('"a","",b\n', b"a\x1f\x1fb\n"), ('"Smith, Jones",b\nc,"d"\n', b"Smith, Jones\x1fb\nc\x1fd\n")],
)
def test_ordinary_quoting_takes_the_short_cut(text, grid):
    assert _simply_split(text, ",") == grid
