"""FMECA worksheets in a workspace, and finding one's way about a large one."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date

from reliability.analysis.fmeca.assessment import assess_fmeca
from reliability.analysis.fmeca.results import Fmeca, RatedMode
from reliability.analysis.worksheets.checks import grouped
from reliability.analysis.worksheets.editor import Editor, for_every_mode
from reliability.analysis.worksheets.sources import typed_over
from reliability.domain.fmeca import FmecaRow, FmecaSettings, Zone
from reliability.domain.worksheets import CellEdit, name_key
from reliability.store.cache import cached
from reliability.store.worksheets import Binder
from reliability.store.workspace import Workspace

FMECAS = Binder("FMECA", FmecaSettings, FmecaRow)

ORDERS: Mapping[str, Callable[[RatedMode], float]] = {
    "Hierarchy": lambda mode: 0,
    "Highest RPN": lambda mode: -(mode.now.rpn or 0),
    "Highest criticality": lambda mode: -(mode.criticality or 0),
    "Row number": lambda mode: mode.row.number,
}
SELECTIONS = ("All rows", "Not acceptable", "Not fully ranked", "Overdue", "With a problem")


@cached
def stored_fmeca(workspace: Workspace, key: str) -> Fmeca:
    return assess_fmeca(FMECAS.entry(workspace, key).settings, FMECAS.rows(workspace, key))


def editor(key: str) -> Editor[FmecaRow]:
    return Editor(FMECAS, key, _follow_ups)


def branches(fmeca: Fmeca) -> list[tuple[str, ...]]:
    """Every level of the hierarchy down to the items, each after the one it belongs to."""
    paths = (mode.row.path for mode in in_hierarchy(fmeca.modes))
    levels = (path[:depth] for path in paths for depth in range(1, len(path) + 1))
    return [same[0] for same in grouped(levels, _key)]


def in_hierarchy(modes: Sequence[RatedMode]) -> list[RatedMode]:
    """Each branch's rows together, and otherwise in the order in which they were added."""
    first_seen: dict[tuple[str, ...], int] = {}

    def place(mode: RatedMode) -> list[int]:
        path = _key(mode.row.path) or ("",)
        return [first_seen.setdefault(path[: depth + 1], len(first_seen)) for depth in range(len(path))]

    return sorted(modes, key=place)


def select_modes(
    fmeca: Fmeca,
    as_of: date,
    *,
    branch: tuple[str, ...] = (),
    words: str = "",
    selection: str = SELECTIONS[0],
    order: str = "Hierarchy",
) -> list[RatedMode]:
    """The modes under ``branch`` that have all of ``words``. See `SELECTIONS` and `ORDERS`."""
    faulty = {problem.row.number for problem in fmeca.problems}
    tests: tuple[Callable[[RatedMode], bool], ...] = (
        lambda mode: True,
        lambda mode: mode.now.zone is Zone.UNACCEPTABLE,
        lambda mode: mode.rpn is None,
        lambda mode: mode.overdue(as_of),
        lambda mode: mode.row.number in faulty,
    )
    wanted = _key(branch)
    chosen = (
        mode
        for mode in filter(tests[SELECTIONS.index(selection)], in_hierarchy(fmeca.modes))
        if (not wanted or _key(mode.row.path)[: len(wanted)] == wanted) and mode.row.has_words(words)
    )
    return sorted(chosen, key=ORDERS[order])


def blank_row(fmeca: Fmeca, branch: tuple[str, ...]) -> FmecaRow:
    """A new row under ``branch``. Under an item, it has the item's rate."""
    for row in fmeca.rows:
        if row.item and _key(row.path) == _key(branch):
            return another_mode(row)
    return FmecaRow(system=" > ".join(branch))


def another_mode(row: FmecaRow) -> FmecaRow:
    """A row for a further mode of the same item. A rate without a ratio is one mode's, and stays behind."""
    rate = None if row.mode_ratio is None else row.rate_per_million_hours
    return FmecaRow(
        system=row.system,
        item=row.item,
        function=row.function,
        rate_per_million_hours=rate,
        mission_hours=row.mission_hours,
    )


def taking_suggestions(modes: Sequence[RatedMode]) -> list[CellEdit]:
    """The edits that give each mode without an occurrence the one that its rate suggests."""
    return [
        CellEdit(mode.row.number, "occurrence", None, mode.suggested_occurrence)
        for mode in modes
        if mode.suggested_occurrence and not mode.row.occurrence
    ]


def _follow_ups(edits: Sequence[CellEdit], rows: Sequence[FmecaRow]) -> list[CellEdit]:
    """Rows with a mode ratio share their item's rate, so a new one goes to them all."""
    rate = "rate_per_million_hours"
    if not any(edit.column in (rate, "mode_ratio") for edit in edits):
        return []
    sharing = (row for row in rows if row.mode_ratio is not None)
    items = grouped(sharing, lambda row: _key((*row.path, row.reference, row.operational_mode)))
    carried = for_every_mode(edits, items, rate)
    return [*carried, *typed_over([*edits, *carried], rows, rate)]


def _key(path: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(name_key, path))
