"""A table's headers, and the keys by which two wordings of one are seen to be the same."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from reliability.ingest.grid import as_written, column_letters
from reliability.ingest.units import HOURS_IN, without_qualifiers
from reliability.ingest.words import folded

_LONGEST_MATCHED = 200
_SMALL_WORDS = frozenset(
    (
        "of",
        "the",
        "on",
        "per",
        "a",
        "der",
        "des",
        "am",
        "pro",
        "de",
        "du",
        "d",
        "la",
        "le",
        "par",
        "del",
        "por",
    )
) | {"al"}
_NUMBER_WORD = re.compile(r"^(number|num|nbr|numero)$|(nummer|nr)$")


@dataclass(frozen=True)
class Header:
    """``name`` is unique in its table and on one line. ``text`` is as written, and empty where there is none.

    ``sample`` has the column's first filled cells.
    """

    index: int
    name: str
    text: str
    sample: tuple[str, ...] = ()


def headers_of(texts: Sequence[str], rows: Sequence[Sequence[str]] = ()) -> list[Header]:
    """A second ``Date`` becomes ``Date (2)``, and a column without a header ``Column C``."""
    headers: list[Header] = []
    taken: set[str] = set()
    for index, text in enumerate(map(as_written, texts)):
        name = stem = " ".join(text.split()) or f"Column {column_letters(index)}"
        copies = 1
        while name.casefold() in taken:
            copies += 1
            name = f"{stem} ({copies})"
        taken.add(name.casefold())
        sample = tuple(row[index] for row in rows if index < len(row) and row[index])
        headers.append(Header(index, name, text, sample))
    return headers


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)
    text = folded(text).replace("#", " no ").replace("n°", " no ").replace("%", " percent ")
    # "Ausfälle" is also typed "Ausfaelle".
    text = re.sub(r"(?<=[aou])e", "", text) if len(text) > 3 else text
    words = [_NUMBER_WORD.sub("no", word) for word in re.findall(r"[^\W_]+", text)]
    return words if len(words) == 1 else [word for word in words if word not in _SMALL_WORDS] or words


@lru_cache(maxsize=16384)
def keys_of(text: str) -> tuple[str, ...]:
    """Its words run together, which ignores spacing, and sorted, which ignores their order."""
    words = _words(text) if len(text) <= _LONGEST_MATCHED else []
    return ("".join(words), " ".join(sorted(words)) + " ") if words else ()


@lru_cache(maxsize=4096)
def shortened(text: str) -> tuple[str, ...]:
    """The header without what is in brackets or on a second line, and each half of one in two languages."""
    if len(text) > _LONGEST_MATCHED:
        text = text.partition("\n")[0][:_LONGEST_MATCHED]
    without_brackets = re.sub(r"\(.*?\)|\[.*?\]", " ", text)
    without_scale = re.sub(r"\d+ ?[-–] ?\d+\s*$", "", text)
    forms = (without_brackets, without_scale, without_qualifiers(text), *re.split(r" / |\n", text))
    return tuple(form for form in dict.fromkeys(forms) if form != text)


def without_last_unit(text: str) -> str:
    """``Repair time`` for ``Repair time in minutes``."""
    *words, last = re.split(r"[\s_,/]+", text.strip())
    if folded(last).rstrip(".") not in {*HOURS_IN, "%", "fit"}:
        return text
    return " ".join(words[:-1] if words and folded(words[-1]) in ("in", "en", "per") else words)
