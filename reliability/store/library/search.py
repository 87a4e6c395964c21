"""SQL for finding and tidying descriptions."""

from reliability.store.database import literal


def has_words(text: str, search: str) -> str:
    """SQL that is true where ``text`` holds every word of ``search``, in any order and case."""
    words = search.replace(",", " ").split()
    return " AND ".join(f"contains(lower({text}), lower({literal(word)}))" for word in words) or "true"


def closest_first(text: str, search: str) -> str:
    """SQL to order by, which puts whatever begins with ``search`` first."""
    return f"starts_with(lower({text}), lower({literal(search.strip())})) DESC"


def tidied(description: str) -> str:
    """SQL for `reliability.domain.parts.tidy_description`; null where nothing is left."""
    spaced = rf"regexp_replace({description}, '[\s\pZ]+', ' ', 'g')"
    return f"nullif(trim(regexp_replace({spaced}, ' ?,[ ,]*', ', ', 'g'), ', '), '')"


def is_or_is_under(description: str, family: str) -> str:
    """SQL that is true where ``description`` is ``family`` or one of its sub-types."""
    return f"starts_with(lower({description}) || ', ', lower({family}) || ', ')"
