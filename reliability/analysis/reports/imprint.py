"""Who a report is from and for: the letterhead, and what the user writes on each report."""

from dataclasses import dataclass
from datetime import date
from io import BytesIO

from reliability.analysis.reports.confidentiality import Screen
from reliability.domain.errors import InputError
from reliability.domain.reports import Cover, Letterhead, ReportKind
from reliability.domain.tables import Upload
from reliability.store.documents import Saved, Shelf
from reliability.store.workspace import Workspace

# Enough for 300 dots an inch at the size that a logo is printed.
LOGO_PIXELS = (900, 300)

_LETTERHEADS = Shelf("letterhead", Letterhead)
_COVERS = Shelf("report cover", Cover)
_ONLY = "Letterhead"


@dataclass(frozen=True)
class Imprint:
    """The front matter of one copy. Only an issued one has a ``revision`` and a ``fingerprint``."""

    letterhead: Letterhead
    cover: Cover
    customer: str
    internal: bool
    dated: date
    revision: int | None = None
    fingerprint: str | None = None

    @property
    def particulars(self) -> dict[str, str]:
        """What identifies this copy, by label."""
        stated = {
            "Document": self.cover.number,
            "Revision": "Draft" if self.revision is None else str(self.revision),
            "Date": self.dated.isoformat(),
            "Fingerprint": self.fingerprint,
        }
        return {label: text for label, text in stated.items() if text}

    @property
    def warning(self) -> str:
        """What every page of an internal copy says."""
        return "Internal copy: not for customers" if self.internal else ""


def imprint_for(screen: Screen, letterhead: Letterhead, cover: Cover, dated: date) -> Imprint:
    remarks = screen.prose([cover.remarks])[cover.remarks]
    shown = cover.model_copy(update={"number": screen.name(cover.number), "remarks": remarks})
    return Imprint(letterhead, shown, screen.customer, screen.internal, dated)


def saved_letterhead(workspace: Workspace) -> Saved[Letterhead]:
    return _LETTERHEADS.get(workspace, _ONLY) or Saved(_ONLY, 0, Letterhead())


def save_letterhead(workspace: Workspace, letterhead: Letterhead, *, replacing: Saved[Letterhead]) -> None:
    _LETTERHEADS.save(workspace, _ONLY, letterhead, version=replacing.version)


def saved_cover(workspace: Workspace, kind: ReportKind, subject: str) -> Saved[Cover]:
    """What was last written on the report of a study, or of a customer's service record."""
    name = f"{kind}: {subject}"
    return _COVERS.get(workspace, name) or Saved(name, 0, Cover())


def save_cover(workspace: Workspace, cover: Cover, *, replacing: Saved[Cover]) -> None:
    _COVERS.save(workspace, replacing.name, cover, version=replacing.version)


def checked_logo(upload: Upload) -> bytes:
    """A picture as a PNG of modest size, without the author and other properties of its file."""
    from PIL import Image, ImageOps

    try:
        with Image.open(BytesIO(upload.content), formats=("PNG", "JPEG", "GIF", "BMP", "WEBP")) as picture:
            pixels = ImageOps.exif_transpose(picture).convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise InputError(f"{upload.name} can't be read as a picture. Use a PNG or JPEG file.") from None
    pixels.thumbnail(LOGO_PIXELS)
    pixels.info.clear()
    file = BytesIO()
    pixels.save(file, "PNG")
    return file.getvalue()
