"""Which kind of table a sheet holds. The four logs share most of their fields, so headers alone won't do."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from reliability.domain.errors import InputError
from reliability.domain.log_headers import NOT_FAILED, SIGNS_OF_DELIVERIES, SIGNS_OF_FAILURES
from reliability.domain.logs import COMBINED, DELIVERIES, FAILURES, LOG_KINDS, SERVICE
from reliability.domain.tables import TableKind
from reliability.ingest.dates import written_date
from reliability.ingest.defaults import overlooked
from reliability.ingest.grid import Sheet
from reliability.ingest.headers import Header
from reliability.ingest.layout import HeaderFinder, Layout
from reliability.ingest.leftovers import leftovers
from reliability.ingest.matching import Fit, Match, header_called, holds, match
from reliability.ingest.words import NO_VALUE, folded

_DESCRIBED = {
    DELIVERIES.name: "a delivery log",
    FAILURES.name: "a failure log",
    COMBINED.name: "deliveries and failures in one sheet",
    SERVICE.name: "a service summary",
}
_HEADERS_LISTED = 40
_NO_FAILURE = NO_VALUE | set(map(folded, NOT_FAILED))
_ALL_FAILED = (
    "Every unit here has failed, or nearly. If this is a failure log, give the deliveries too: "
    "without the units that kept running, MTBF comes out far too low."
)


@dataclass(frozen=True)
class Recognised:
    """A sheet as the likeliest of the kinds asked for. ``instead`` is the other log that it seems to be.

    ``is_likeliest`` is false where it can be read so, but looks more like a log that was not asked for.
    """

    sheet: Sheet
    layout: Layout
    match: Match
    instead: TableKind | None = None
    is_likeliest: bool = True
    remarks: tuple[tuple[str | None, str], ...] = ()

    @property
    def fits(self) -> bool:
        return not self.match.missing and not self.instead

    @property
    def is_convincing(self) -> bool:
        """Whether its cells bear its headers out, as those of a key or a page of instructions don't."""
        if not self.layout.sample:
            return self.fits and len(self.match.columns) > 1
        kind, columns = self.match.kind, self.match.columns
        needed = [each for each in kind.fields if each.name in columns and each.name in sum(kind.needs, ())]
        typed = [each for each in needed if each.type != "text"]
        return self.fits and (not typed or any(holds(each, columns[each.name]) for each in typed))

    def refusal(self, chosen: Mapping[str, str | None]) -> InputError:
        place, kind, headers = self.sheet.place, self.match.kind, self.layout.headers
        sentences = []
        if self.instead:
            seems, expected = _DESCRIBED[self.instead.name], _DESCRIBED[kind.name]
            sentences.append(f"{place} looks like {seems}, where {expected} is expected.")
            if FAILURES in (kind, self.instead):
                sentences.append("Give the deliveries first and the failures second.")
        groups = self.match.missing or kind.needs[:1]
        if self.match.missing:
            lacking = ", nor for ".join(" or ".join(f"“{name}”" for name in group) for group in groups)
            sentences.append(f"{'It' if self.instead else place} has no column for {lacking}.")
        names = [header.name[:60] for header in headers if header.text]
        more = ", …" if len(names) > _HEADERS_LISTED else ""
        sentences.append(f"Its headers are: {', '.join(names[:_HEADERS_LISTED])}{more}.")
        lacked = sum(groups, ())
        sentences += [
            f"There is no “{header}” among them."
            for name, header in chosen.items()
            if header and name in lacked and not header_called(header, headers)
        ]
        sentences += [
            f"“{header}”: {remark}"
            for header, remark in self.match.remarks
            if any(name in remark for name in lacked)
        ]
        sentences.append(f"To say which column holds a field, use --map {lacked[0]}=HEADER.")
        return InputError(" ".join(sentences))


def recognise(sheet: Sheet, kinds: Sequence[TableKind], chosen: Mapping[str, str | None]) -> Recognised:
    are_logs = all(kind in LOG_KINDS for kind in kinds)
    layout = HeaderFinder(LOG_KINDS if are_logs else kinds, chosen).layout(sheet)
    matches = {kind.name: match(kind, layout.headers, chosen) for kind in (LOG_KINDS if are_logs else kinds)}
    best = max((matches[kind.name] for kind in kinds), key=lambda each: each.score)
    if not are_logs:
        return Recognised(sheet, layout, best, remarks=tuple(overlooked(best, layout.headers, chosen)))
    readings = _log_readings(
        matches, layout, _leaning([sheet.name or ""]) or _leaning([PurePath(sheet.file).stem])
    )
    for kind in readings:
        if kind in kinds:
            remarks: list[tuple[str | None, str]] = [*leftovers(matches[kind.name], matches, layout.headers)]
            unremarked = [header for header in layout.headers if header.name not in dict(remarks)]
            remarks += overlooked(matches[kind.name], unremarked, chosen)
            if (kind, readings[0]) == (COMBINED, FAILURES) and len(kinds) > 1:
                remarks.append((None, _ALL_FAILED))
            return Recognised(sheet, layout, matches[kind.name], None, kind == readings[0], tuple(remarks))
    # One kind alone, with its needed columns beyond doubt, is the user's own word on the matter.
    is_insisted_on = len(kinds) == 1 and all(best.surely_has(*group) for group in best.kind.needs)
    if not readings or is_insisted_on:
        return Recognised(sheet, layout, best, is_likeliest=False)
    expected = best if len(kinds) == 1 else matches[kinds[0].name]
    return Recognised(sheet, layout, expected, instead=readings[0])


def _log_readings(
    matches: Mapping[str, Match], layout: Layout, name_says: TableKind | None
) -> list[TableKind]:
    """The logs that a sheet could be without a misreading, the likeliest first."""
    deliveries, failures, combined, service = (matches[kind.name] for kind in LOG_KINDS)
    has_start = combined.surely_has("delivered", "in_service")
    if combined.surely_has("failed") and not _is_a_count(combined, service):
        return _readings_with_failures(combined, deliveries, layout, name_says)
    if {"hours", "failures"} <= set(service.columns) and not has_start:
        # It has hours, so it fits deliveries too, but read as those it would lose its failures.
        return [SERVICE]
    fitting = [each.kind for each in (deliveries, failures, service) if not each.missing]
    if len(fitting) < 2 or FAILURES not in fitting:
        return fitting
    if has_start or deliveries.fits.get("hours") == Fit.CHOSEN:
        failed = failures.columns["failed"]
        if failed in deliveries.columns.values():
            return [DELIVERIES]
        # A log of returns often gives each unit's ship date too.
        is_of_returns = (name_says or _leaning([failed.text])) == FAILURES and _share_filled(
            failed, layout
        ) > 0.8
        return [FAILURES, DELIVERIES] if is_of_returns else [DELIVERIES, FAILURES]
    leaning = name_says or _leaning(header.text for header in layout.headers)
    if leaning:
        return [leaning]
    return [FAILURES, DELIVERIES] if failures.score > deliveries.score else [DELIVERIES, FAILURES]


def _is_a_count(combined: Match, service: Match) -> bool:
    """A column called "Failed" that says how many, and not when."""
    column = combined.columns["failed"]
    is_summary = column == service.columns.get("failures") and "hours" in service.columns
    return is_summary and bool(column.sample) and not any(map(written_date, column.sample[:20]))


def _readings_with_failures(
    combined: Match, deliveries: Match, layout: Layout, name_says: TableKind | None
) -> list[TableKind]:
    if combined.missing:
        # "--map failed=Date" also reaches a delivery log whose only date is called "Date".
        by_mistake = (
            combined.fits["failed"] == Fit.CHOSEN and not deliveries.missing and name_says != FAILURES
        )
        return [FAILURES, DELIVERIES] if by_mistake else [FAILURES]
    # A failure log's rows all have a failure, and most of a fleet's units have none.
    share = _share_filled(combined.columns["failed"], layout)
    enough = 0.5 if name_says == FAILURES else 0.8 if "reference" in combined.columns else 1
    if share < enough or combined.surely_has("retired", "hours_per_day") or name_says == DELIVERIES:
        return [COMBINED]
    return [FAILURES, COMBINED] if combined.surely_has("delivered", "in_service", "hours") else [FAILURES]


def _share_filled(column: Header, layout: Layout) -> float:
    filled = sum(folded(cell) not in _NO_FAILURE for cell in column.sample)
    # Totals and remarks are mostly empty, and are no rows of the log.
    rows = sum(sum(map(bool, row)) > 1 for row in layout.sample)
    return min(1, filled / rows) if rows else 1


def _leaning(texts: Iterable[str]) -> TableKind | None:
    """The log that these words belong to, where they point one way only."""
    words = " ".join(map(folded, texts))

    def has_any(signs: Sequence[str]) -> bool:
        return re.search(rf"(?<![a-z])({'|'.join(signs)})", words) is not None

    of_failures, of_deliveries = has_any(SIGNS_OF_FAILURES), has_any(SIGNS_OF_DELIVERIES)
    return None if of_failures == of_deliveries else FAILURES if of_failures else DELIVERIES
