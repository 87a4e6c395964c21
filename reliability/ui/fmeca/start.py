"""Starting an FMECA, and stating the scales of one that is imported."""

import streamlit as st

from reliability.analysis.fmeca.field import extend_fmeca, start_fmeca
from reliability.analysis.fmeca.files import fmeca_from, ranks_found
from reliability.analysis.fmeca.worksheets import FMECAS
from reliability.analysis.worksheets.reading import Imported
from reliability.domain.fmeca import RANKS, FmecaRow, FmecaSettings
from reliability.domain.fmeca_table import FMECA_SHEET
from reliability.domain.tables import CheckedTable
from reliability.ui.text import plain
from reliability.ui.worksheets.opening import Kind

SCALE_HELP = (
    "From the least risk to the worst: a range such as 1-10, 1-6, 1-100, A-E or IV-I, or a list such as "
    "Low, Medium, High. If A is your worst rank, write E-A."
)


def _review(table: CheckedTable) -> Imported[FmecaSettings, FmecaRow]:
    as_read = fmeca_from(table)
    st.markdown("**Which scales does it use?** Write each from the least risk to the worst.")
    scales = {}
    for place, rank in zip(st.columns(3), RANKS, strict=True):
        stated = getattr(as_read.settings, f"{rank}_scale")
        scales[rank] = place.text_input(
            f"{rank.capitalize()} scale",
            stated,
            help=SCALE_HELP,
            key=f"{rank}_scale_{table.fingerprint}_{stated}",
        )
        place.caption(plain(f"In the file: {', '.join(ranks_found(as_read.rows, rank)) or 'none'}"))
    changed = {
        rank: text for rank, text in scales.items() if text != getattr(as_read.settings, f"{rank}_scale")
    }
    return fmeca_from(table, scales=changed) if changed else as_read


FMECA = Kind(
    FMECAS,
    FMECA_SHEET,
    "An FMECA lists how a product can fail, ranks each way by its risk, and tracks what you do about it.",
    start_fmeca,
    extend_fmeca,
    _review,
)
