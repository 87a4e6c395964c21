"""Wordings that probably mean the same mode. They are only suggested: a person accepts them."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher

from reliability.analysis.modes.distribution import Distribution
from reliability.domain.modes import UNKNOWN, wording_key

# Only the commonest modes are tried as the right spelling, which keeps thousands of wordings quick.
_SPELLINGS_TRIED = 30
_ALIKE = 0.9

_SHORTHAND = {
    "Open circuit": ("open", "O/C", "open cct", "open ckt", "opened", "open circuited"),
    "Short circuit": ("short", "S/C", "short cct", "short ckt", "shorted", "shorted out", "short circuited"),
    "No output": ("no o/p", "no out", "output dead"),
    "Out of tolerance": ("OOT", "out of spec", "out of specification"),
    "High resistance": ("high res", "hi res", "high ohms"),
    UNKNOWN: ("?", "n/a", "unk", "not known", "undetermined", "tbd", "unbekannt", "inconnu", "desconocido"),
    "Induced": ("misuse", "abuse", "mishandled", "customer damage", "customer induced"),
}
_MEANINGS = {wording_key(short): mode for mode, shorts in _SHORTHAND.items() for short in shorts}
_FILLERS = {"a", "the", "is", "was", "has", "had", "found", "failed", "failure", "fault"}
_ENDING = re.compile(r"(?<=\w{3})(ing|ed|age|ion|e|s)$")
# "Worn out" and "seized up" say no more than their first word.
_TRAILING_PARTICLE = re.compile(r"(?<=ed|rn|nt) (out|up)$")


@dataclass(frozen=True)
class Suggestion:
    wording: str
    mode: str
    failures: int
    reason: str


def suggestions(distribution: Distribution, part: str) -> list[Suggestion]:
    """For each mode that looks like shorthand, or like a commoner one, the mode to group it into."""
    found = []
    by_stems: dict[str, str] = {}
    part_words = set(_words(part))
    for mode in sorted(distribution.modes, key=lambda mode: (-(mode.quantity or 0), mode.name.islower())):
        stems = _stems(mode.name, part_words)
        if meaning := _MEANINGS.get(wording_key(mode.name)):
            target, reason = meaning, "A usual way to write it"
        elif stems in by_stems:
            target, reason = by_stems[stems], "The same words"
        elif alike := next((each for each in list(by_stems)[:_SPELLINGS_TRIED] if _alike(each, stems)), None):
            target, reason = by_stems[alike], "Spelled nearly the same"
        else:
            by_stems[stems] = mode.name
            continue
        found.append(Suggestion(mode.name, target, mode.quantity or 0, reason))
    return found


def _words(text: str) -> list[str]:
    return re.findall(r"\w+|[<>+]", _TRAILING_PARTICLE.sub("", text.casefold()))


def _stems(wording: str, part_words: set[str]) -> str:
    words = [word for word in _words(wording) if word not in _FILLERS and word not in part_words]
    return " ".join(sorted(_ENDING.sub("", word) for word in words)) or wording


def _alike(first: str, second: str) -> bool:
    """One slip apart, but not in a figure or a one-letter name: ``pin 1 open`` is not ``pin 2 open``."""
    marks = [re.findall(r"\d+|[<>+]|\b\w\b", each) for each in (first, second)]
    if marks[0] != marks[1] or first[0] != second[0]:
        return False
    return sorted(first) == sorted(second) or SequenceMatcher(None, first, second).ratio() >= _ALIKE
