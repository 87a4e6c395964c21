"""User text on screen.

Streamlit reads messages, captions, headers, labels, metrics, tabs and radio options as Markdown, and
fetches an image named in one. So whatever a user or a file supplied goes through `plain` first.
"""

import re

from reliability.domain.quantities import figure

_MARKUP = re.compile(r"[\\`*_\[\]<>#|~$&]|^[-+=]|(?<=^\d)[.)](?= )|(?<=^\d\d)[.)](?= )")
# Links, emoji, icons and arrows are found after escapes are undone, so only a gap in them helps.
_PATTERNS = re.compile(r"(?<=:)(?=[^\s\d])|(?<=www)(?=\.)|(?<=@)(?=\w)|(?<=[-<>~])(?=[-=>])", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """Markdown that shows ``text`` literally, on one line."""
    one_line = " ".join(str(text).split())
    return _MARKUP.sub(r"\\\g<0>", _PATTERNS.sub(_WORD_JOINER, one_line))


def latex_figure(value: float | None, digits: int = 3) -> str:
    """A figure for a formula, where a bare comma would be followed by a space."""
    return figure(value, digits).replace(",", "{,}")


def file_name(title: str, suffix: str) -> str:
    """A name for a download that every operating system accepts."""
    stem = re.sub(r"[^\w.()-]+", " ", title).strip(" .-")[:80].strip()
    return f"{stem or 'fieldrel'}.{suffix}"
