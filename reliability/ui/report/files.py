"""Buttons that download a report."""

from collections.abc import Callable
from typing import Literal

from reliability.ui import downloads

_ICONS = {"pdf": ":material/picture_as_pdf:", "xlsx": ":material/table:", "json": ":material/data_object:"}


def download(
    label: str,
    make: Callable[[], bytes | str],
    title: str,
    suffix: Literal["pdf", "xlsx", "json"],
    *,
    internal: bool = False,
    prominent: bool = False,
    help: str | None = None,
) -> None:
    """An internal file says so first in its name."""
    downloads.button(
        label,
        make,
        f"INTERNAL {title}" if internal else title,
        suffix,
        icon=_ICONS[suffix],
        type="primary" if prominent else "secondary",
        help=help,
    )
