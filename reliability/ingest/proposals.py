"""A guess, for the user to confirm, at the column for a field that no header named."""

from difflib import SequenceMatcher

from reliability.domain.tables import Field, Peek
from reliability.ingest.headers import Header, headers_of
from reliability.ingest.matching import holds
from reliability.ingest.words import folded

_ALIKE = 0.6


def likeliest_column(seen: Peek, field: Field) -> str | None:
    """Of the unused columns whose cells suit the field, the one named most like it, or else the fullest."""

    def likeness(header: Header) -> float:
        text = folded(header.text)
        if any(clue in text for clue in field.clues):
            return 1
        names = (field.name, *field.synonyms, *field.loose)
        best = max(SequenceMatcher(None, text, folded(name)).ratio() for name in names)
        return best if best >= _ALIKE else 0

    columns = headers_of(seen.headers, [[cell or "" for cell in row] for row in seen.sample])
    suited = [each for each in columns if each.name not in seen.mapping.values() and holds(field, each)]
    if field.type in ("text", "identifier", "yes_no"):
        # Any cell passes for text, so only the header can speak for it.
        suited = [each for each in suited if likeness(each)]
    return max(suited, key=lambda each: (likeness(each), len(each.sample))).name if suited else None
