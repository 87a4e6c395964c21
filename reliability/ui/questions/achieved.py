"""What availability have we actually achieved?"""

from datetime import date

import pandas as pd
import streamlit as st

from reliability.analysis.questions.achieved import (
    Achieved,
    DowntimeBasis,
    PeriodLength,
    customers,
)
from reliability.analysis.questions.answers import assess_achieved
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.charts.questions import achieved_chart
from reliability.domain import quantities as show
from reliability.ui import navigation, tables
from reliability.ui.questions.asking import Asking, lead, method, say

_PERIODS: tuple[PeriodLength, ...] = ("month", "quarter", "year")
_BASES: dict[DowntimeBasis, str] = {"repair": "Repair hours", "away": "Until returned"}


def answer(asking: Asking, option: ConfigurationResult) -> None:
    workspace = asking.context.workspace
    top = st.container()
    known = customers(workspace)
    own = next(
        (place for place, name in enumerate(known) if name.lower() == asking.study.customer.lower()), None
    )
    first, second, third, fourth = st.columns(4)
    customer = first.selectbox(
        "Units of", known, own, placeholder="Every customer", key=asking.key("achieved_for")
    )
    since = second.date_input(
        "Since",
        None,
        date(1900, 1, 1),
        date.max,
        format="YYYY-MM-DD",
        key=asking.key("since"),
        help="The day the contract began.",
    )
    period = third.selectbox("By", _PERIODS, 1, str.capitalize, key="achieved_by")
    basis = fourth.selectbox(
        "Downtime is",
        list(_BASES),
        format_func=_BASES.__getitem__,
        key="achieved_basis",
        help="Repair hours suit a failed unit that is swapped for a spare. Choose the time until it was "
        "returned where the customer has to do without it. Where only one is logged, that one is used.",
    )
    found = assess_achieved(
        workspace, asking.result, option.name, customer=customer, period=period, since=since, downtime=basis
    )
    with top:
        lead(found.sentence)
        say(*found.caveats)
    if found.to_date is None:
        navigation.link("import", "Import logs")
        return
    tables.chart(achieved_chart(found), alt="Availability achieved in each period, against the target")
    _table(found)
    total = found.to_date.all_causes
    method(
        f"Single units were down for {show.hours(total.hours)} and ran for "
        f"{show.hours(found.to_date.operating_hours)}; availability is running ÷ (running + down). The "
        "configuration's figure puts each product's own downtime through the same calculation as the "
        "verdict. Only failures classified as “Outside supplier's control” are left out of the supplier's "
        "figure: other exclusions don't count against MTBF, but their downtime counts here."
    )


def _table(found: Achieved) -> None:
    signs = {True: "✓ ", False: "✕ ", None: ""}
    frame = pd.DataFrame(
        {
            "Period": period.name,
            "Hours run": period.operating_hours,
            "Failures": period.all_causes.failures,
            "Not timed": period.all_causes.unlogged,
            "Hours down": period.all_causes.hours,
            "Single units": show.availability(period.all_causes.unit_unavailability),
            "Units, supplier only": show.availability(period.supplier.unit_unavailability),
            **{
                header: signs[each.meets_target] + show.availability(each.configuration_unavailability)
                for header, each in (("Configuration", period.all_causes), ("Supplier only", period.supplier))
            },
        }
        for period in filter(None, (found.to_date, *reversed(found.periods)))
    )
    column = st.column_config.TextColumn
    without = "Without the failures outside the supplier's control"
    tables.table(
        frame,
        "Achieved availability",
        key="achieved",
        columns={
            "Hours run": tables.whole_numbers(),
            "Failures": tables.whole_numbers("Those that stopped a unit, relevant to MTBF or not"),
            "Not timed": tables.whole_numbers(
                "Failures with no downtime logged, which are charged a typical one"
            ),
            "Hours down": tables.whole_numbers(),
            "Single units": column(help="Measured, over all the units of the configuration's products"),
            "Units, supplier only": column(help=without),
            "Configuration": column(
                help="Estimated from the units' downtime. ✓ meets the target, ✕ misses it"
            ),
            "Supplier only": column(help=without),
        },
    )
