"""Words in cells that stand for nothing, or for yes or no, and the folding by which all words compare."""

import re
import unicodedata

NOTHING = frozenset(
    (
        *(
            "n/a",
            "na",
            "n.a.",
            "n.a",
            "#n/a",
            "#na",
            "<na>",
            "not applicable",
            "null",
            "(null)",
            "\\n",
            "nan",
        ),
        *("nat", "(blank)", "-", "--", "---", "–", "—", "#nv", "k.a.", "k. a.", "entfällt", "(leer)"),
        *("n/d", "n.d.", "s/o", "néant", "#n/d", "no aplica"),
    )
)
# These can be real words in a description, but never a date, a number or a serial.
NO_VALUE = NOTHING | {"none", "keine", "aucun", "ninguno", "."}
NO_IDENTIFIER = NO_VALUE | {
    *("unknown", "unk", "?", "??", "???", "tbd", "tbc", "missing", "no serial", "not known", "unreadable"),
    *("unbekannt", "ohne", "inconnu", "desconocido", "s/n"),
}

YES = frozenset(
    ("yes", "y", "true", "1", "1.0", "x", "✓", "✔", "relevant", "ja", "j", "wahr", "oui", "o", "vrai")
) | {"si", "s", "verdadero", "pertinent", "relevante"}
NO = frozenset(
    ("no", "n", "false", "0", "0.0", "not relevant", "non-relevant", "non relevant", "nonrelevant", "nr")
) | {
    "irrelevant",
    "nein",
    "falsch",
    "nicht relevant",
    "non",
    "faux",
    "non pertinent",
    "falso",
    "no relevante",
}

_ACCENTS = re.compile("[\u0300-\u036f]")


def folded(text: str) -> str:
    """Lower case with single spaces, no accents, and ordinary forms of wide letters and digits."""
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return " ".join(text.casefold().split())
