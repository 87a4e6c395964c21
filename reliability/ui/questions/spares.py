"""How many spares should we keep on the shelf?"""

import pandas as pd
import streamlit as st

from reliability.analysis.questions.real_redundancy import has_common_cause
from reliability.analysis.questions.spares import SparesPlan, spares_plan
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.domain import quantities as show
from reliability.domain.study import Spares
from reliability.ui import tables
from reliability.ui.questions.asking import Asking, lead, method, percentage
from reliability.ui.text import plain


def answer(asking: Asking, option: ConfigurationResult) -> None:
    top = st.container()
    kept = asking.study.spares
    left, right, _ = st.columns(3)
    days = left.number_input(
        "Turnaround, days",
        min_value=min(0.1, kept.turnaround_hours / 24),
        value=kept.turnaround_hours / 24,
        step=1.0,
        format="%g",
        key=asking.key("turnaround"),
        help="From taking a spare off the shelf until it is replaced there, by repair or purchase.",
    )
    with right:
        level = percentage(
            "Protection",
            kept.protection,
            50.0,
            99.999,
            key=asking.key("protection"),
            help="The chance that the shelf covers every failure during one turnaround.",
        )
    terms = Spares.checked(turnaround_hours=float(f"{24 * days:.15g}"), protection=level)
    plan = spares_plan(asking.result, option, terms)
    with top:
        lead(plan.sentence)
    _stocks(plan)
    asking.offer_to_keep("spares", spares=terms)
    _method(plan, option)


def _method(plan: SparesPlan, option: ConfigurationResult) -> None:
    first = plan.systems[0]
    levels = ", ".join(f"{count:,} gives {show.percent(chance)}" for count, chance in first.levels)
    shock = " A failure with a common cause needs many at once, which they don't cover."
    method(
        f"{first.running:,} running × {show.figure(option.rates[first.item].planning, 5)} per million hours "
        f"× {show.hours(plan.terms.turnaround_hours)} is {show.figure(first.expected_demand)} failures of "
        f"{plain(first.item)} in a turnaround, on average. The actual number is Poisson, so holding "
        f"{levels}. These spares are in addition to the installed systems."
        + (shock if has_common_cause(option) else "")
    )


def _stocks(plan: SparesPlan) -> None:
    kinds = {"Whole systems": plan.systems, "Or their units": plan.units}
    if [stock.item for stock in plan.units] == [stock.item for stock in plan.systems]:
        del kinds["Or their units"]
    frame = pd.DataFrame(
        {
            "Stock": kind,
            "Item": stock.item,
            "Running": stock.running,
            "Failures a turnaround": stock.expected_demand,
            "Hold": stock.spares,
            "Protection": show.percent(stock.protection),
            "Hold, conservative": stock.conservative_spares,
        }
        for kind, stocks in kinds.items()
        for stock in stocks
    )
    tables.table(
        frame,
        "Spares to hold",
        key="spares",
        columns={
            "Failures a turnaround": st.column_config.NumberColumn(
                format="%,.3f", help="Mean Poisson demand"
            ),
            "Hold": tables.whole_numbers("At the planning rate"),
            "Protection": st.column_config.TextColumn(help="For this item on its own"),
            "Hold, conservative": tables.whole_numbers("At the conservative rate"),
        },
    )
