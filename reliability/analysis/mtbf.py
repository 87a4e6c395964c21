"""How reliable is each product, and the fleet?"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date

from reliability.analysis.data_quality import LogState, caveats, log_state
from reliability.domain import quantities as show
from reliability.domain.errors import InputError
from reliability.domain.scope import Scope
from reliability.domain.tally import Tally
from reliability.stats.mtbf import MtbfEstimate, estimate_mtbf
from reliability.store.tallies import split_columns, tallies
from reliability.store.workspace import Workspace


@dataclass(frozen=True, kw_only=True)
class GroupMtbf(Tally):
    """A product's, or another group's, evidence and the MTBF that follows from it."""

    estimate: MtbfEstimate

    @property
    def estimate_without_exclusions(self) -> MtbfEstimate:
        """What the MTBF would be if every non-relevant failure counted too."""
        return estimate_mtbf(
            self.hours,
            self.failures,
            self.estimate.confidence,
            failure_terminated=self.estimate.failure_terminated,
        )

    @property
    def sentence(self) -> str:
        estimate = self.estimate
        if estimate.lower is None:
            return "There are no operating hours by this date, so there is no MTBF yet."
        bound = f"At {show.percent(estimate.confidence)} confidence"
        at_least = f"at least {show.hours_at_least(estimate.lower)}"
        if estimate.mtbf is None:
            return f"No relevant failure in {show.hours(self.hours)}. {bound}, MTBF is {at_least}."
        return (
            f"MTBF is {show.hours(estimate.mtbf)}, from {show.counted(self.relevant, 'relevant failure')} "
            f"in {show.hours(self.hours)}. {bound} it is {at_least}."
        )


@dataclass(frozen=True)
class FleetMtbf:
    """MTBF by group, the best lower bound first, and for all of them together.

    ``unmatched`` failures belong to no product; they are in ``total`` unless the scope is filtered.
    ``unplaced`` ones may or may not pass the filters.
    """

    scope: Scope
    confidence: float
    by: str
    groups: tuple[GroupMtbf, ...]
    total: GroupMtbf
    unmatched: int
    unplaced: int
    logs: LogState

    @property
    def as_of(self) -> date:
        return self.scope.as_of

    def __getitem__(self, name: str) -> GroupMtbf:
        for group in self.groups:
            if group.name.lower() == name.strip().lower():
                return group
        raise KeyError(name)

    @property
    def caveats(self) -> tuple[str, ...]:
        """What a reader must know before trusting these figures."""
        found = caveats(
            self.logs,
            unreviewed=self.total.unreviewed,
            unmatched=self.unmatched,
            unmatched_are="left out of this selection" if self.scope.filters else "in the fleet total only",
        )
        if not self.unplaced:
            return found
        unplaced = show.counted(self.unplaced, "relevant failure")
        return (*found, f"{unplaced} of no known unit left out, which may belong in this selection.")


def fleet_mtbf(
    workspace: Workspace,
    as_of: date | None = None,
    confidence: float = show.DEFAULT_CONFIDENCE,
    *,
    by: str = "product",
    where: Mapping[str, str | Sequence[str]] | None = None,
    failure_terminated: bool = False,
) -> FleetMtbf:
    """MTBF with its bounds as of a day (default today), for each value of the column ``by``.

    ``where`` keeps only the units whose columns have the given values, such as ``{"customer": "Site A"}``.
    """
    with workspace.read():
        scope = Scope(as_of or date.today())
        for column, values in (where or {}).items():
            allowed = [values] if isinstance(values, str) else values
            scope = scope.where(_known_column(workspace, column), *allowed)
        by = _known_column(workspace, by)
        found = tallies(workspace, scope, by)
        state = log_state(workspace)

    def with_estimate(tally: Tally) -> GroupMtbf:
        estimate = estimate_mtbf(
            tally.hours, tally.relevant, confidence, failure_terminated=failure_terminated
        )
        return GroupMtbf(**asdict(tally), estimate=estimate)

    parts = found.groups if scope.filters else (*found.groups, found.unmatched)
    total = replace(Tally.sum("Selection" if scope.filters else "Fleet", parts), units=found.units)
    return FleetMtbf(
        scope=scope,
        confidence=confidence,
        by=by,
        groups=tuple(
            sorted(map(with_estimate, found.groups), key=lambda group: -(group.estimate.lower or 0))
        ),
        total=with_estimate(total),
        unmatched=found.unmatched.failures,
        unplaced=found.unplaced,
        logs=state,
    )


def _known_column(workspace: Workspace, column: str) -> str:
    if column == "product":
        return column
    columns = split_columns(workspace)
    for known in sorted(columns, key=lambda known: known != column):
        if known.lower() == column.strip().lower():
            return known
    raise InputError(f"There is no column “{column}” to split or filter by. There are: {', '.join(columns)}.")
