"""The rules that suggest a category, as far as the user can edit them. They never decide."""

from typing import Annotated

from pydantic import AfterValidator, Field

from reliability.domain.categories import category_named
from reliability.domain.model import Model


def _has_a_word(phrase: str) -> str:
    if not any(character.isalnum() for character in phrase):
        raise ValueError(f"“{phrase}” has no word in it.")
    if "*" in phrase.rstrip("*") or phrase.endswith((" *", "**")):
        raise ValueError(f"“{phrase}”: a * can only end the last word, as in vandal*.")
    return phrase


Phrase = Annotated[str, Field(max_length=200), AfterValidator(_has_a_word)]


class KeywordRule(Model):
    """Suggest ``category`` where a text has one of ``keywords`` and none of ``unless``."""

    category: Annotated[str, AfterValidator(lambda name: category_named(name).name)]
    keywords: tuple[Phrase, ...]
    unless: tuple[Phrase, ...] = ()


class SuggestionRules(Model):
    """``commissioning_days`` is how long after entering service a unit is still being commissioned."""

    commissioning_days: int = Field(default=7, ge=0, le=365)
    keywords: tuple[KeywordRule, ...] = ()


def phrases(text: str) -> tuple[str, ...]:
    """The phrases of a comma-separated list."""
    return tuple(dict.fromkeys(filter(None, map(str.strip, text.replace(";", ",").split(",")))))


# Category: its keywords, and the words that show a keyword to mean something else.
_STANDARD_KEYWORDS = {
    "Premature wear-out": ("worn, wear, wearout, seized, fatigue*, dried out, end of life", ""),
    "Part design": ("underrated, under rated, undersized, overstress*, part design", ""),
    "Part assembly": ("supplier defect, manufacturing defect, bad batch, badly made, bad crimp", ""),
    "Equipment design": ("design fault, design flaw, design error, firmware bug, software bug", ""),
    "Equipment assembly": (
        "dry joint*, cold joint*, cold solder, cracked solder, solder bridge, loose screw*, miswired, "
        "wrong part, fitted backwards, workmanship",
        "",
    ),
    "Unconfirmed random": ("cause unknown, unknown cause, cause not known, under investigation", ""),
    "Intermittent": ("intermittent*, sporadic*, comes and goes, recovers by itself", ""),
    "Associated": ("unrelated to the fault", ""),
    "Accidental damage": (
        "dropped, crushed, forklift, accident*, transit damage, shipping damage, damaged in transit, "
        "damaged in transport, damaged during transport, transport damage, damaged in shipping, "
        "damaged during shipping, damaged in shipment, impact damage, spilt, spilled",
        "voltage, packet*, link, connection*, signal, speed, pressure, output dropped, current dropped, "
        "dropped out, dropped to, dropped below",
    ),
    "Adjustment": ("adjusted, readjusted, recalibrated, wrong setting*, misconfigured", "replaced"),
    "No fault found": (
        "no fault found, no faults found, no trouble found, no defect found, nff, ntf, tested ok, "
        "tested good, tests ok, passed all tests",
        "replaced, repaired, reflowed, resoldered, reworked, swapped, changed, fixed, after repair",
    ),
    "Documentation": ("wrong drawing, drawing error, error in the manual, wrong procedure", ""),
    "Consequential": ("consequential, secondary failure", ""),
    "Commissioning": (
        "dead on arrival, doa, first switch on, first power up, during installation, during commissioning, "
        "on commissioning, site acceptance",
        "",
    ),
    "Outside supplier's control": (
        "lightning, thunderstorm, storm, mains surge, power surge, voltage transient, vandal*, flood, "
        "flooded, flooding, rodent*",
        "",
    ),
    "No effect on operation": ("cosmetic only, only cosmetic, no effect on operation", ""),
    "Found in maintenance": ("found in maintenance, found during maintenance, found at inspection", ""),
}


def standard_rules() -> SuggestionRules:
    return SuggestionRules(
        keywords=tuple(
            KeywordRule(category=category, keywords=phrases(keywords), unless=phrases(unless))
            for category, (keywords, unless) in _STANDARD_KEYWORDS.items()
        )
    )
