"""Finding keywords in a technician's notes: as whole words, and not where the notes deny them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reliability.domain.categories import category_named
from reliability.domain.suggestions import KeywordRule

# A word, or a mark that can end a clause.
_TOKEN = re.compile(r"[^\W_]+|[;!?\n]|\.(?!\d)|,")
_CLAUSE_ENDS = frozenset((*";!?\n.", "but", "after", "following", "because", "since", "however"))
_DENIALS = frozenset(
    (
        *("no", "not", "never", "without", "nor", "neither", "non", "cannot", "nothing", "unlikely"),
        *("kein", "keine", "keinen", "nicht", "ohne", "pas", "sans", "aucun", "aucune", "sin", "ningun"),
    )
)
# "No output" is a symptom, and denies nothing that comes after it.
_SYMPTOMS = frozenset(
    (
        *("output", "display", "response", "signal", "comms", "communication", "picture", "sound"),
        *("boot", "booting", "start", "starting", "work", "working", "responding", "running"),
    )
)
_DENIED_AFTERWARDS = re.compile(
    r"(\? no\b|(\w+ ){0,3}(ruled out|unlikely|excluded|not (the cause|suspected|confirmed|found|involved))\b)"
)


@dataclass(frozen=True)
class KeywordMatch:
    """``keyword`` is the words that were found, in lower case."""

    category: str
    keyword: str


@dataclass(frozen=True)
class _Phrase:
    """``rank`` is its rule's place in the order of precedence. A ``stem``'s last word may run on."""

    words: tuple[str, ...]
    stem: bool
    rank: int
    vetoes: bool

    def starts(self, tokens: Sequence[str], position: int) -> bool:
        found = tuple(tokens[position : position + len(self.words)])
        if not self.stem or len(found) < len(self.words):
            return found == self.words
        return found[:-1] == self.words[:-1] and found[-1].startswith(self.words[-1])


class KeywordFinder:
    """Where several rules fit, a category that counts wins, since doubt counts against the supplier."""

    def __init__(self, rules: Sequence[KeywordRule]) -> None:
        self._rules = sorted(rules, key=lambda rule: not category_named(rule.category).relevant)
        phrases = [
            _Phrase(tuple(_tokens(text)), text.endswith("*"), rank, vetoes)
            for rank, rule in enumerate(self._rules)
            for texts, vetoes in ((rule.keywords, False), (rule.unless, True))
            for text in texts
        ]
        self._by_first_word: dict[str, list[_Phrase]] = defaultdict(list)
        self._stems: list[_Phrase] = []
        for phrase in phrases:
            lone_stem = phrase.stem and len(phrase.words) == 1
            (self._stems if lone_stem else self._by_first_word[phrase.words[0]]).append(phrase)
        self._stem_starts = tuple(phrase.words[0] for phrase in self._stems)

    def find(self, text: str) -> KeywordMatch | None:
        found = list(self._affirmed(_tokens(text)))
        vetoed = {phrase.rank for phrase, _ in found if phrase.vetoes}
        fitting = [(phrase.rank, words) for phrase, words in found if phrase.rank not in vetoed]
        if not fitting:
            return None
        rank, words = min(fitting, key=lambda each: each[0])
        return KeywordMatch(self._rules[rank].category, words)

    def _affirmed(self, tokens: Sequence[str]) -> Iterator[tuple[_Phrase, str]]:
        for position, token in enumerate(tokens):
            candidates = self._by_first_word.get(token, [])
            if token.startswith(self._stem_starts):
                candidates = candidates + self._stems
            for phrase in candidates:
                if phrase.starts(tokens, position) and not _denied(tokens, position, phrase):
                    yield phrase, " ".join(tokens[position : position + len(phrase.words)])


def _denied(tokens: Sequence[str], position: int, phrase: _Phrase) -> bool:
    end = position + len(phrase.words)
    if _DENIED_AFTERWARDS.match(" ".join(tokens[end : end + 6])):
        return True
    # A phrase such as "no fault found" carries its own denial, which an earlier one doesn't reverse.
    if phrase.words[0] in _DENIALS:
        return False
    past_a_comma = False
    for earlier in range(position - 1, -1, -1):
        if tokens[earlier] in _CLAUSE_ENDS:
            break
        past_a_comma |= tokens[earlier] == ","
        if tokens[earlier] in _DENIALS and tokens[earlier + 1] not in _SYMPTOMS:
            return not past_a_comma or _in_a_list(tokens, position)
    return False


def _in_a_list(tokens: Sequence[str], position: int) -> bool:
    """A comma ends a denial, except in such a list as "no sign of flood, storm or lightning"."""
    for token in tokens[max(0, position - 2) :]:
        if token in ("or", "nor"):
            return True
        if token in _CLAUSE_ENDS:
            break
    return False


def _tokens(text: str) -> list[str]:
    text = text.casefold()
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return _TOKEN.findall(text.replace("’", "'").replace("n't", " not"))
