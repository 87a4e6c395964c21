"""A report's content, set by typst. It needs no network and, for European text, no font of the machine's."""

import json
import re
import struct
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from datetime import UTC, datetime, time
from functools import cache
from pathlib import Path

import typst

from reliability.analysis.reports.imprint import Imprint
from reliability.domain.product import VERSION
from reliability.domain.study import Verdict
from reliability.report.pdf.parts import Part, shortened

_TEMPLATE = Path(__file__).with_name("report.typ")
_PAPERS = {"A4": "a4", "Letter": "us-letter"}
_LOGO_MILLIMETRES = (62, 14)
# Latin, Greek, Cyrillic, punctuation and mathematical signs: what the fonts inside typst cover.
_BEYOND_OWN_FONTS = re.compile("[^\x00-\u052f\u1e00-\u22ff]")
# As JSON spells them: every control character but the line break. No font draws one.
_CONTROL = re.compile(r"(\\\\)|\\r|\\[tbf]|\\u00[01][0-9a-f]|[\x7f-\x9f]")


@dataclass(frozen=True)
class FrontPage:
    """Page one, from top to bottom. Each mapping is a label and its text."""

    subtitle: str
    particulars: Mapping[str, str]
    statements: Mapping[str, str]
    verdict: Verdict | None
    finding: str
    details: Mapping[str, str]
    figures: Mapping[str, str]
    chart: Part | None
    evidence: str
    caveats: str


def typeset(kind: str, title: str, imprint: Imprint, front: FrontPage, body: Iterable[Part] | None) -> bytes:
    """The PDF or, with no ``body``, a PNG of page one."""
    letterhead = imprint.letterhead
    identity = [f"{label} {text}" for label, text in imprint.particulars.items() if label != "Date"]
    content = {
        "kind": kind,
        "title": shortened(title, 200),
        "running_title": shortened(f"{kind}: {title}", 70 if imprint.internal else 110),
        "footer": "  ·  ".join([*identity, f"fieldrel {VERSION}"]).replace(
            "Revision Draft", "Draft, not issued"
        ),
        "warning": imprint.warning,
        "company": letterhead.company,
        "logo": _logo(letterhead.logo) if letterhead.logo else None,
        "paper": _PAPERS[letterhead.paper],
        "front": {
            key: list(value.items()) if isinstance(value, Mapping) and key != "chart" else value
            for key, value in asdict(front).items()
        },
        "body": list(body or ()),
    }
    data = _CONTROL.sub(lambda found: found[1] or " ", json.dumps(content, ensure_ascii=False))
    return typst.compile(
        _TEMPLATE,
        format="png" if body is None else "pdf",
        root=_TEMPLATE.parent,
        font_paths=_fonts(with_system=bool(_BEYOND_OWN_FONTS.search(data))),
        sys_inputs={"report": data},
        timestamp=datetime.combine(imprint.dated, time(12), UTC),
    )


@cache
def _fonts(*, with_system: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=with_system)


def _logo(png: bytes) -> dict[str, object]:
    """The picture, and the height at which it fits the letterhead."""
    width, height = struct.unpack(">II", png[16:24])
    widest, tallest = _LOGO_MILLIMETRES
    return {"png": list(png), "millimetres": min(tallest, widest * height / width)}
