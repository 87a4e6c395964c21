"""Making and changing a study, with its systems and configurations as the rows that people edit."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

from reliability.domain.errors import InputError
from reliability.domain.quantities import HOURS_PER_YEAR
from reliability.domain.study import Block, Study, UnitSource

Row = Mapping[str, Any]
TargetForm = Literal["fraction", "percent", "minutes", "hours"]

FIRST_SPARES = (0, 1, 2)


def target_fraction(value: float, form: TargetForm) -> float:
    """A target as a fraction, from a fraction, a percentage, or minutes or hours of downtime a year."""
    fraction = {
        "fraction": value,
        "percent": value / 100,
        "minutes": 1 - value / 60 / HOURS_PER_YEAR,
        "hours": 1 - value / HOURS_PER_YEAR,
    }[form]
    if not 0 < fraction < 1:
        hint = " For a percentage, change “Written as”." if form == "fraction" and 1 < value < 100 else ""
        raise InputError(f"The target is an availability of {fraction:g}; it must be between 0 and 1.{hint}")
    return float(f"{fraction:.15g}")


def starter_study(products: Sequence[str], required: int, **requirement: Any) -> Study:
    """A study of one system made of ``products``, with no spare, one and two as its configurations."""
    if not products:
        raise InputError("Choose at least one product to make up a system.")
    system = products[0] if len(products) == 1 else "System"
    return Study.checked(
        systems={system: dict.fromkeys(products, 1)},
        configurations=[
            {
                "name": ("No spare", "One spare", "Two spares")[spares],
                "blocks": [{"system": system, "required": required, "installed": required + spares}],
            }
            for spares in FIRST_SPARES
        ],
        **requirement,
    )


def unit_rows(study: Study) -> list[Row]:
    """A row for each unit of each system. Its rate comes from ``products``, or else is ``rate``."""
    return [
        {"system": system, "unit": unit, "quantity": quantity, **_source_cells(unit, study.units.get(unit))}
        for system, units in study.systems.items()
        for unit, quantity in units.items()
    ]


def with_unit_rows(study: Study, rows: Iterable[Row]) -> Study:
    """The study with these systems. Where one system gave way to one other, that is a change of name."""
    systems: dict[str, dict[str, int]] = {}
    sources: dict[str, UnitSource | None] = {}
    for number, row in _filled(rows):
        system = row.get("system") or next(reversed(systems), next(iter(study.systems)))
        unit = row.get("unit") or " + ".join(row.get("products", ()))
        source = _source(number, unit, row, study.units.get(unit))
        if sources.setdefault(unit, source) != source:
            raise InputError(
                f"Row {number}: “{unit}” has another rate in an earlier row. Name it differently."
            )
        units = systems.setdefault(system, {})
        units[unit] = units.get(unit, 0) + int(row.get("quantity", 1))
    if not systems:
        raise InputError("A study needs at least one unit.")

    gone, new = study.systems.keys() - systems.keys(), systems.keys() - study.systems.keys()
    renamed = dict(zip(gone, new, strict=True)) if len(gone) == len(new) == 1 else {}
    contract = study.contract_mtbf
    prices = {renamed.get(name, name): cost for name, cost in study.costs.systems.items()}
    return study.changed(
        systems=systems,
        units={unit: source for unit, source in sources.items() if source},
        # An unpriced newcomer takes the highest price, so that it can't look cheapest by default.
        costs=study.costs.changed(
            systems={name: prices.get(name, max(prices.values())) for name in systems if prices}
        ),
        configurations=[
            each.changed(blocks=[b.changed(system=renamed.get(b.system, b.system)) for b in each.blocks])
            for each in study.configurations
        ],
        search=study.search.changed(
            needs=[need.changed(system=renamed.get(need.system, need.system)) for need in study.search.needs]
        ),
        contract_mtbf=contract and contract.changed(of=renamed.get(contract.of or "", contract.of)),
    )


def block_rows(study: Study) -> list[Row]:
    """A row a block. Rows with the same ``name`` are one configuration, in series."""
    return [{"name": each.name, **dict(block)} for each in study.configurations for block in each.blocks]


def with_block_rows(study: Study, rows: Iterable[Row]) -> Study:
    blocks: dict[str, list[Block]] = {}
    for number, row in _filled(rows):
        values = {"system": next(iter(study.systems)), **row}
        name = values.pop("name", None)
        # A table with an empty cell hands back its whole numbers as floats.
        values |= {
            key: int(values[key]) for key in ("required", "installed", "count", "crews") if key in values
        }
        if "required" not in values or not values["required"] <= values.get("installed", 0):
            raise InputError(f"Row {number}: give the systems needed, and at least as many installed.")
        try:
            block = Block.checked(**values)
        except InputError as error:
            raise InputError(f"Row {number}: {error}") from None
        blocks.setdefault(name or block.layout, []).append(block)
    return study.changed(configurations=[{"name": name, "blocks": each} for name, each in blocks.items()])


def _filled(rows: Iterable[Row]) -> Iterable[tuple[int, dict[str, Any]]]:
    """Each row that says anything, numbered from one, without its empty cells."""
    for number, row in enumerate(rows, start=1):
        cells = {key: value.strip() if isinstance(value, str) else value for key, value in row.items()}
        if filled := {key: value for key, value in cells.items() if value not in (None, "", [])}:
            yield number, filled


def _source_cells(unit: str, source: UnitSource | None) -> Row:
    if source is None:
        return {"products": [unit], "rate": None, "note": ""}
    return {"products": list(source.pool), "rate": source.rate_per_million_hours, "note": source.note}


def _source(number: int, unit: str, row: Row, before: UnitSource | None) -> UnitSource | None:
    products, rate, note = tuple(row.get("products", ())), row.get("rate"), row.get("note", "")
    if bool(products) == (rate is not None):
        raise InputError(f"Row {number}: give either the products whose field data to use, or a typed rate.")
    if not unit:
        raise InputError(f"Row {number}: a unit with a typed rate needs a name.")
    if products == (unit,) and not note:
        return None
    # A prediction stays one only while its figure is left alone.
    basis = before.basis if before and before.rate_per_million_hours == rate else "assumption"
    return UnitSource.checked(pool=products, rate_per_million_hours=rate, basis=basis, note=note)


def with_prediction(study: Study, system: str, unit: str, source: UnitSource) -> Study:
    """The study with a predicted rate for ``unit``, which joins ``system`` if it isn't in it."""
    units = study.systems[system]
    return study.changed(
        systems={**study.systems, system: {**units, unit: units.get(unit, 1)}},
        units={**study.units, unit: source},
    )
