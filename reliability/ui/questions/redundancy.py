"""Would another spare really help?"""

import pandas as pd
import streamlit as st

from reliability.analysis.questions.real_redundancy import (
    TYPICAL_COMMON_CAUSE,
    has_common_cause,
    real_redundancy,
)
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.charts.questions import spare_gain_chart
from reliability.domain import quantities as show
from reliability.ui import notices, tables
from reliability.ui.questions.asking import Asking, lead, method, percentage

COMMON_CAUSE_HELP = (
    "The beta factor: the share of failures whose cause, such as a shared supply or a software fault, takes "
    "down a whole group at once."
)


def answer(asking: Asking, option: ConfigurationResult) -> None:
    top = st.container()
    share = None
    if not has_common_cause(option):
        with st.container(width=300):
            share = percentage(
                "Failures with a common cause",
                TYPICAL_COMMON_CAUSE,
                0.1,
                100.0,
                key="supposed_common_cause",
                help=COMMON_CAUSE_HELP,
            )
    found = real_redundancy(asking.result, option, share)
    with top:
        lead(found.sentence)
    tables.chart(
        spare_gain_chart(found), alt="Availability as spares are added, with and without common cause"
    )
    frame = pd.DataFrame(
        {
            "What if": name,
            "Availability": show.availability(variant.unavailability),
            "Downtime a year": show.downtime_a_year(variant.unavailability),
            "Verdict": notices.VERDICT_SIGNS[variant.verdict],
        }
        for name, variant in found.variants
    )
    tables.table(frame, f"{option.name} under other assumptions", key="variants")
    method(
        "Common cause acts like one more system in series with each group, with that share of the failure "
        "rate, so no spare covers it. A spare that is switched off (cold standby) is taken not to fail, "
        "and to start without fault. With one crew, a second failure waits for the first repair. Nothing "
        "here changes the study: to make any of these count in the verdict, edit the configuration."
    )
