"""The scales that severity, occurrence and detection are ranked on."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from reliability.domain.errors import InputError
from reliability.domain.worksheets import name_key

DEFAULT_SCALE = "1-10"
MOST_STEPS = 1000

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
_RANGE = re.compile(r"(\w+)\s*(?:[-–—]|\.\.+|\sto\s)\s*(\w+)", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"0*([0-9]{1,9})(?:[.,]0+)?")
# "8 - serious", "III (critical)" and "High (8)". A second figure, as in "7-8", is not a rank.
_RANK_AND_WORDS = re.compile(r"(\w+)\s*[-–—:=.(]\s*([^\d()]{3,})\)?|([^\d()]{3,})\((\w+)\)")


@dataclass(frozen=True)
class Scale:
    """``labels`` run from the least risk to the worst."""

    labels: tuple[str, ...]

    @cached_property
    def numeric(self) -> bool:
        """Whether the labels are rising numbers, which then count as themselves in an RPN."""
        numbers = [int(label) for label in self.labels if _WHOLE_NUMBER.fullmatch(label)]
        return len(numbers) == len(self.labels) and numbers == sorted(numbers)

    @cached_property
    def _steps(self) -> dict[str, int]:
        return {name_key(label): step for step, label in enumerate(self.labels, start=1)}

    def step(self, text: str) -> int | None:
        """The place of a rank on the scale, from 1, or ``None`` if it is not on it."""
        if not text or (step := self._steps.get(name_key(_plain_number(text)))):
            return step if text else None
        if parts := _RANK_AND_WORDS.fullmatch(text.strip()):
            steps = {self._steps.get(name_key(part)) for part in parts.groups() if part} - {None}
            return steps.pop() if len(steps) == 1 else None
        return None

    def value(self, step: int) -> int:
        """What a step counts as in an RPN: its number, or else its place."""
        return int(self.labels[step - 1]) if self.numeric else step

    def label(self, step: int) -> str:
        return self.labels[step - 1]

    def __len__(self) -> int:
        return len(self.labels)

    def __str__(self) -> str:
        first, last = self.labels[0], self.labels[-1]
        return f"{first} to {last}" if _run(first, last) == self.labels else ", ".join(self.labels)


@lru_cache(maxsize=64)
def parse_scale(text: str) -> Scale:
    """A range (``1-6``, ``A-E``, ``IV-I``) or a list (``Low, Medium, High``), from least risk to worst."""
    if ends := _RANGE.fullmatch(text.strip()):
        labels = _run(ends[1], ends[2])
    else:
        labels = tuple(filter(None, (_plain_number(each) for each in re.split(r"[,;]", text))))
    if not 2 <= len(labels) <= MOST_STEPS or len(set(map(name_key, labels))) < len(labels):
        raise InputError(
            f"“{text}” is not a scale. From the least risk to the worst, write a range such as 1-6, A-E or "
            f"IV-I, or list the ranks, such as Low, Medium, High. Use 2 to {MOST_STEPS:,}, each once."
        )
    return Scale(labels)


def _run(first: str, last: str) -> tuple[str, ...]:
    """Every rank from one to the other, or none if they are not the ends of a run."""
    first, last = first.upper(), last.upper()
    if _WHOLE_NUMBER.fullmatch(first) and _WHOLE_NUMBER.fullmatch(last):
        places = _through(int(first), int(last))
        return tuple(map(str, places)) if len(places) <= MOST_STEPS else ()
    if first in _ROMAN and last in _ROMAN:
        return tuple(_ROMAN[place] for place in _through(_ROMAN.index(first), _ROMAN.index(last)))
    if re.fullmatch("[A-Z]", first) and re.fullmatch("[A-Z]", last):
        return tuple(map(chr, _through(ord(first), ord(last))))
    return ()


def _through(first: int, last: int) -> range:
    return range(first, last + 1) if first <= last else range(first, last - 1, -1)


def _plain_number(text: str) -> str:
    number = _WHOLE_NUMBER.fullmatch(text.strip())
    return number[1] if number else text.strip()
