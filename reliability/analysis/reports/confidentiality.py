"""What one reader may see. Evidence comes from the whole fleet, but other customers stay anonymous."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date

from reliability.analysis.studies.availability import StudyResult, assess
from reliability.analysis.studies.saved import saved_studies
from reliability.domain.categories import CATEGORY_SPELLINGS, spelling_key
from reliability.domain.reports import FailureRecord
from reliability.domain.study import Configuration, Search, Study, UnitSource
from reliability.store.report_rows import customer_names, serials_of_others
from reliability.store.review.decisions import ACCEPTED_SUGGESTION
from reliability.store.workspace import Workspace

_WORD = re.compile(r"[^\W_]+")
_CODE = re.compile(r"[^\W_](?:[\w./-]*[^\W_])?")
_CURRENCY = r"(?:[£€$¥]|(?<![a-z])(?:EUR|GBP|USD|CHF|PLN|SEK|zł|euros?|pounds|dollars)(?![a-z]))"
_AMOUNT = r"\d(?:[\d,.'\u00a0]| (?=\d{3}))*k?(?<![,.])"
_MONEY = re.compile(rf"{_CURRENCY} ?{_AMOUNT}|{_AMOUNT} ?{_CURRENCY}", re.IGNORECASE)
_PRICE = re.compile(
    r"\b(cost|price|margin|profit|quot(?:e|ation)|credit|refund|invoic)\w*\D{0,20}\d", re.IGNORECASE
)
_LEGAL_FORMS = {"ab", "ag", "bv", "co", "corp", "gmbh", "inc", "limited", "llc", "ltd", "plc", "sa", "sas"}
_COMMON_WORDS = {"and", "at", "customer", "de", "for", "in", "of", "on", "site", "the", "und"}

Words = tuple[str, ...]


@dataclass(frozen=True)
class ShownFailure:
    """A failure as the reader may see it. ``withheld`` says that it is not theirs, and lacks its details.

    ``reason`` is the reviewer's own, or says where the decision came from. ``meaning`` is its category's.
    """

    product: str
    day: date
    quantity: int
    relevant: bool
    reviewed: bool
    category: str
    reason: str
    meaning: str
    withheld: bool
    customer: str = ""
    serial: str = ""
    reference: str = ""
    description: str = ""


class Screen:
    """Passes on to one customer only what they may see. For an ``internal`` copy it passes everything.

    With no ``customer``, every customer is somebody else.
    """

    def __init__(self, workspace: Workspace, customer: str, *, internal: bool) -> None:
        self.customer = customer.strip()
        self.internal = internal
        self._workspace = workspace
        self._aliases: dict[str, str] = {}
        self._others: dict[Words, str | None] = {}
        self._hints: set[str] = set()
        if not internal:
            prospects = (saved.body.customer for saved in saved_studies(workspace))
            own = set(_spellings(self.customer))
            for name in (*customer_names(workspace), *prospects):
                spellings = _spellings(name)
                self._hints.update(word for word in _words(name) if len(word) > 1 and not word.isdigit())
                self._others |= dict.fromkeys(spellings, name if own.isdisjoint(spellings) else None)
            # The reader's name is kept whole even where another's is part of it.
            self._others |= dict.fromkeys(own)
            self._hints -= {*_words(self.customer), *_LEGAL_FORMS, *_COMMON_WORDS}
        self._longest = max(map(len, self._others), default=0)

    @property
    def has_masked_names(self) -> bool:
        return bool(self._aliases)

    def name(self, text: str) -> str:
        """``text`` with each other customer's name replaced by a number, so that names stay distinct."""
        words = list(_WORD.finditer(text))
        folded = tuple(word[0].casefold() for word in words)
        pieces, copied, place = [], 0, 0
        while place < len(words):
            sizes = range(min(self._longest, len(words) - place), 0, -1)
            size = next((size for size in sizes if folded[place : place + size] in self._others), 1)
            if other := self._others.get(folded[place : place + size]):
                alias = self._aliases.setdefault(other, f"[customer {len(self._aliases) + 1}]")
                pieces += [text[copied : words[place].start()], alias]
                copied = words[place + size - 1].end()
            place += size
        return "".join(pieces) + text[copied:]

    def prose(self, texts: Iterable[str]) -> dict[str, str]:
        """Each text without other customers' names and serial numbers, by the text as it was."""
        distinct = list(dict.fromkeys(texts))
        if self.internal:
            return {text: text for text in distinct}
        codes = {part for text in distinct for code in _CODE.findall(text) for part in _serials_in(code)}
        foreign = serials_of_others(self._workspace, self.customer, codes)
        return {
            text: self.name(
                _CODE.sub(
                    lambda code: "[serial]" if _serials_in(code[0]).intersection(foreign) else code[0], text
                )
            )
            for text in distinct
        }

    def failures(self, records: Iterable[FailureRecord]) -> tuple[ShownFailure, ...]:
        """The reader's own failures in full; anyone else's by product, date and category alone."""
        records = tuple(records)
        cleaned = self.prose(
            text
            for record in filter(self._may_read, records)
            for text in (record.reference, record.description, record.reason)
            if text
        )
        if not self.internal:
            masked = {text: _MONEY.sub("[amount]", clean) for text, clean in cleaned.items()}
            cleaned = {text: clean for text, clean in masked.items() if not self._may_give_away(clean)}
        return tuple(self._failure(record, cleaned) for record in records)

    def result(self, result: StudyResult) -> StudyResult:
        """The same figures with no cost, no note on a unit, and no other customer in a name.

        Each configuration's ``cost`` becomes its place in the order of cost, which is all that the
        recommendation depends on.
        """
        if self.internal:
            return result
        products = tuple(replace(tally, name=self.name(tally.name)) for tally in result.evidence.products)
        costs = [option.cost for option in result.configurations]
        places = {cost: place for place, cost in enumerate(sorted(set(costs)), start=1)}
        reassessed = assess(self._study(result.study), replace(result.evidence, products=products))
        return with_costs(reassessed, [places[cost] for cost in costs])

    def _study(self, study: Study) -> Study:
        """Built from named fields only, so that whatever a study gains later stays behind by default."""
        name = self.name

        def renamed(option: Configuration) -> Configuration:
            blocks = tuple(block.model_copy(update={"system": name(block.system)}) for block in option.blocks)
            return Configuration.model_construct(name=name(option.name), blocks=blocks)

        return Study.model_construct(
            name=name(study.name),
            customer=study.customer,
            target=study.target,
            target_per=study.target_per,
            mttr_source=study.mttr_source,
            mttr_hours=study.mttr_hours,
            confidence=study.confidence,
            period_hours=study.period_hours,
            systems={
                name(system): {name(unit): quantity for unit, quantity in units.items()}
                for system, units in study.systems.items()
            },
            units={
                name(unit): UnitSource.model_construct(
                    pool=tuple(map(name, source.pool)),
                    rate_per_million_hours=source.rate_per_million_hours,
                    basis=source.basis,
                )
                for unit, source in study.units.items()
            },
            configurations=tuple(map(renamed, study.configurations)),
            search=Search(outage_limit=study.search.outage_limit),
        )

    def _may_give_away(self, text: str) -> bool:
        """Part of another's name, or a price with no currency, can't be masked with any certainty."""
        return bool(_PRICE.search(text)) or not self._hints.isdisjoint(_words(text))

    def _may_read(self, record: FailureRecord) -> bool:
        return self.internal or (record.customer or "").lower() == self.customer.lower() != ""

    def _failure(self, record: FailureRecord, cleaned: Mapping[str, str]) -> ShownFailure:
        # Only the standard wording is public: a cause code of the user's own could say anything.
        category = CATEGORY_SPELLINGS.get(spelling_key(record.category or ""))
        public = ShownFailure(
            product=self.name(record.product or "Unmatched"),
            day=record.failed.date(),
            quantity=record.quantity,
            relevant=record.relevant,
            reviewed=record.reviewed,
            category=category.name if category else "No category",
            reason=_origin(record),
            meaning=category.meaning if category else "",
            withheld=True,
        )
        if not self._may_read(record):
            return public
        written = "" if _was_suggested(record) else record.reason or ""
        return replace(
            public,
            withheld=False,
            reason=cleaned.get(written, public.reason),
            customer=record.customer or "",
            serial=record.serial or "",
            reference=cleaned.get(record.reference or "", ""),
            description=cleaned.get(record.description or "", ""),
        )


def with_costs(result: StudyResult, costs: Iterable[float]) -> StudyResult:
    options = zip(result.configurations, costs, strict=True)
    return replace(result, configurations=tuple(replace(option, cost=cost) for option, cost in options))


def _origin(record: FailureRecord) -> str:
    if _was_suggested(record):
        return "Classed in the supplier's review, from the log's description."
    return "Classed in the supplier's review." if record.decided_by else "As recorded in the failure log."


def _was_suggested(record: FailureRecord) -> bool:
    return (record.reason or "").startswith(ACCEPTED_SUGGESTION)


def _words(text: str) -> Words:
    return tuple(word.casefold() for word in _WORD.findall(text))


def _spellings(customer: str) -> list[Words]:
    """A name's words, with and without its legal form. One too short to tell from a figure has none."""
    words = short = _words(customer)
    while short and short[-1] in _LEGAL_FORMS:
        short = short[:-1]
    return [each for each in (words, short) if _is_distinctive("".join(each))]


def _serials_in(code: str) -> set[str]:
    """What could be a serial: the code itself, or one of several that are written together."""
    parts = {code, *code.split("/"), *_WORD.findall(code)}
    return {part.lower() for part in parts if _is_distinctive(part) and any(map(str.isdigit, part))}


def _is_distinctive(text: str) -> bool:
    return len(text) >= (5 if text.isdigit() else 3)
