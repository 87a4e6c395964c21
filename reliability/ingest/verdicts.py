"""What each row is: data, a row to set aside, or something that was never data, such as a total.

All of it is SQL over the table ``raw``, ordered so that an ordinary dated row is done with at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from reliability.domain.logs import COMBINED
from reliability.domain.tables import TableKind
from reliability.ingest.columns import Column, sql_type
from reliability.ingest.grid import SEPARATOR, Grid
from reliability.ingest.layout import Layout
from reliability.ingest.sql import any_of, first_that_holds, literal

DATA, BLANK, FAULTY = "data", "blank", "faulty"
# A lone sentence is a remark if it turns out to be below the last row of data, and faulty otherwise.
SENTENCE = "sentence"
NOT_DATA = {
    "total": "A totals row",
    "header": "A repeat of the header",
    "remark": "A remark",
    "filler": "A row of nothing but zeros, dashes or formula results",
}

_TOTAL_WORD = (
    r"(?:grand |sub|sub-|sub |sous-|overall |fleet )?totals?(?: général| general)?|totaux|totale?s|sum|somme"
    r"|suma|(?:gesamt|zwischen|end)?summe|(?:ins)?gesamt(?:ergebnis)?|average|mittelwert|moyenne|promedio"
)
_TOTAL = (
    rf"(?i)(?:{_TOTAL_WORD})( ?[:(].*| \d.*| (for|of|all|units|failures|hours|rows|records|count|qty)\b.*)?"
    r"|all (products|units|models)"
)
_SUBTOTAL = rf"(?i)^(?:{_TOTAL_WORD}) (.+)|^(.+) (?:total|subtotal|ergebnis)$"
_REMARK = (
    r"(?i)(notes?|nb|source|legend|key|remarks?|hinweis|anmerkung|quelle|stand|remarque|nota|fuente) ?:.*"
    r"|(printed|exported|generated|prepared|created|checked|approved|erstellt|gedruckt|imprimé|generado)"
    r"( ?:.*| (on|by|at|am|von|le|par|el|por)\b.*)|[#*]+ +\pL.*|```.*|-* ?end of (report|list|data|file).*"
    r"|(page|seite|página) \d+( ?(of|von|sur|de|/) ?\d+)?"
    r"|\(?\d+ (rows?|row\(s\)|records?|zeilen|lignes|filas)\b.*"
)
_EMPTY_RESULT = r"(?i)|0([.,]0+)?%?|[-=_+–— ]+|#[a-z/0! ?]+|n/a|false"


@dataclass(frozen=True)
class Verdicts:
    """``unlabelled_total`` is the number of a last row that only adds up those above it."""

    kind: TableKind
    columns: Sequence[Column]
    layout: Layout
    grid: Grid
    is_delimited: bool
    unlabelled_total: int | None

    def typed(self, rows: str) -> str:
        """``rows`` of ``raw``, with a column for each field and a complaint about each faulty cell."""
        values = {column.field.name: column.value for column in self.columns}
        added = [
            f'{values.get(each.name, f"NULL::{sql_type(each)}")} AS "{each.name}"'
            for each in self.kind.fields
        ]
        added += [f"{each.complaint} AS {each.complaint_name}" for each in self.columns if each.has_faults]
        joins = " ".join(column.join for column in self.columns)
        return f"(SELECT {', '.join(('cells.*', *added))} FROM {rows} AS cells {joins})"

    def judged(self, rows: str) -> str:
        """The same, with each row's ``verdict``."""
        return f"(SELECT *, {self._verdict} AS verdict FROM {self.typed(rows)})"

    @property
    def _verdict(self) -> str:
        """One of `DATA`, `BLANK`, `FAULTY`, `SENTENCE` and the keys of `NOT_DATA`."""
        is_faulty = any_of(condition for condition, _, _ in self._faults)
        is_dated = any_of(f"{_value(each)} IS NOT NULL" for each in self.columns if each.field.type == "date")
        is_remark = f"regexp_full_match({self._first_cell}, {literal(_REMARK)})"
        is_last = f"source_row = {self.grid.last_filled_row}"
        outcomes = (
            (f"{is_dated} AND NOT {is_faulty} AND NOT {is_last}", DATA),
            (f"{self._first_cell} IS NULL", BLANK),
            (f"{is_remark} AND ({self._filled} <= 2 OR ({is_faulty} AND NOT {is_dated}))", "remark"),
            (self._keeps_only_its_failure, DATA),
            (f"{is_dated} AND {is_faulty}", FAULTY),
            (f"{is_dated} AND NOT {self._is_labelled_total}", DATA),
            (self._is_header, "header"),
            (self._is_total, "total"),
            (f"NOT {is_faulty}", DATA),
            (f"regexp_matches({self._first_cell}, {literal(_SUBTOTAL)}) AND {self._has_figures}", "total"),
            (self._is_filler, "filler"),
            (f"{self._filled} = 1 AND regexp_matches({self._leftmost}, '\\pL\\S* +\\S+ +\\S')", SENTENCE),
        )
        return first_that_holds(((condition, literal(name)) for condition, name in outcomes), literal(FAULTY))

    @property
    def kept_fields(self) -> list[str]:
        """Each field as it is stored, for a query on `judged`."""
        emptied = self.kind.needs[0] if self.kind == COMBINED else ()
        return [
            f'if({self._keeps_only_its_failure}, NULL, "{name}") AS "{name}"'
            if name in emptied
            else f'"{name}"'
            for name in self.kind.field_names
        ]

    @property
    def _keeps_only_its_failure(self) -> str:
        """A lost failure flatters MTBF, so a fault in the delivery on its row costs only the hours."""
        if self.kind != COMBINED:
            return "false"
        in_a_cell = any_of(condition for condition, header, _ in self._faults if header != "NULL")
        shifted = any_of(condition for condition, header, _ in self._faults if header == "NULL")
        return f"(failed IS NOT NULL AND {in_a_cell} AND NOT {shifted})"

    @property
    def reason(self) -> str:
        return first_that_holds((condition, reason) for condition, _, reason in self._faults)

    @property
    def header(self) -> str:
        """The header of the cell that `reason` is about."""
        return first_that_holds((condition, header) for condition, header, _ in self._faults)

    @property
    def _faults(self) -> list[tuple[str, str, str]]:
        """For each thing that can set a row aside: its condition, header and reason."""
        faults = []
        beyond = self.grid.cells[len(self.layout.headers) :]
        if self.is_delimited and beyond:
            reason = (
                "It has more cells than the header. A separator inside a cell may have shifted the others."
            )
            faults.append((any_of(f"coalesce({cell}, '') <> ''" for cell in beyond), "NULL", literal(reason)))
        faults += [
            (f"{each.complaint_name} IS NOT NULL", literal(each.header.name), each.complaint_name)
            for each in self.columns
            if each.has_faults and not each.keeps_faulty_rows
        ]
        for group in self.kind.needs:
            columns = [each for each in self.columns if each.field.name in group]
            names = " or ".join(f"“{each.header.name}”" for each in columns)
            all_empty = " AND ".join(f"{_value(each)} IS NULL" for each in columns)
            faults.append((f"({all_empty})", literal(columns[0].header.name), literal(f"It has no {names}.")))
        return faults

    @property
    def _leftmost(self) -> str:
        return f"c{next((header.index for header in self.layout.headers if header.text), 0)}"

    @property
    def _first_cell(self) -> str:
        return f"nullif(regexp_extract({self._line}, '[^{SEPARATOR}]+'), '')"

    @property
    def _line(self) -> str:
        return f"concat_ws('{SEPARATOR}', {', '.join(self.grid.cells)})"

    @property
    def _filled(self) -> str:
        return f"len(regexp_extract_all({self._line}, '[^{SEPARATOR}]+'))"

    @property
    def _has_figures(self) -> str:
        """Whether all cells after a row's label are numbers, and there are some."""
        return rf"regexp_full_match({self._line}, '\x1f*[^\x1f]+\x1f[\x1f\x1c\d.,\s-]*\d\x1f*')"

    @property
    def _is_header(self) -> str:
        named = [(index, text) for index, text in enumerate(self.layout.header_cells) if text][:20]
        return " AND ".join(f"lower(c{index}) = lower({literal(text)})" for index, text in named) or "false"

    @property
    def _is_labelled_total(self) -> str:
        """Whether "Total" stands where the row should name its subject, in a table with numbers to add."""
        if not any(each.field.type in ("number", "count") for each in self.columns):
            return "false"
        subjects = ("product", "serial", *sum(self.kind.needs, ()))
        return any_of(
            f"coalesce(regexp_full_match({each.cell}, {literal(f'(?i)(?:{_TOTAL_WORD}):?')}), false)"
            for each in self.columns
            if each.field.name in subjects and each.field.type in ("text", "identifier")
        )

    @property
    def _is_total(self) -> str:
        tests = [f"regexp_full_match({self._first_cell}, {literal(_TOTAL)})"]
        tests.append(self._is_labelled_total)
        if self.unlabelled_total:
            tests.append(f"source_row = {self.unlabelled_total}")
        labels = [each.cell for each in self.columns if each.field.type in ("text", "identifier")][:3]
        # "Total PSU-48" is a subtotal if there is a PSU-48, and "Total station" is a product.
        if any(
            each.field.type != "date" and each.field.name in sum(self.kind.needs, ()) for each in self.columns
        ):
            for cell in labels:
                subject = rf"nullif(regexp_replace({cell}, {literal(_SUBTOTAL)}, '\1\2'), {cell})"
                tests.append(f"{subject} IN (SELECT {cell} FROM raw)")
        return any_of(tests)

    @property
    def _is_filler(self) -> str:
        """Rows made ready below the data: formulas with nothing to work on, and perhaps a running number."""
        matched = {each.cell for each in self.columns}
        first = self._leftmost
        may_count = first not in matched or not any(each.field.type == "date" for each in self.columns)
        counter = rf"(?:{_EMPTY_RESULT}|\d{{1,4}})" if may_count else f"(?:{_EMPTY_RESULT})"
        others = f"concat_ws('{SEPARATOR}', {', '.join(cell for cell in self.grid.cells if cell != first)})"
        all_empty = f"(?:{_EMPTY_RESULT})(?:{SEPARATOR}(?:{_EMPTY_RESULT}))*"
        return f"regexp_full_match({first}, '{counter}') AND regexp_full_match({others}, '{all_empty}')"


def _value(column: Column) -> str:
    return f'"{column.field.name}"'
