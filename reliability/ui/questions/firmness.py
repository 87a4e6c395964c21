"""How firm is this verdict?"""

import pandas as pd
import streamlit as st

from reliability.analysis.questions.firmness import Firmness, firmness, mttr_curve
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.charts.questions import mttr_chart
from reliability.domain import quantities as show
from reliability.ui import navigation, notices, tables
from reliability.ui.questions.asking import Asking, lead, method, say


def answer(asking: Asking, option: ConfigurationResult) -> None:
    found = firmness(asking.result, option)
    lead(found.sentence)
    if found.units:
        say(found.driver_sentence)
        _units(found)

    lead("What if the customer disputes our failure log?")
    if found.holds_if_challenged:
        say(found.challenge_sentence)
    else:
        notices.caveats([found.challenge_sentence])
    if found.challenge.exclusions or found.challenge.unmatched:
        navigation.link("review", "See those failures")

    lead("How slow can repairs be, and how low the MTBF?")
    say(found.mttr_sentence, found.mtbf_sentence)
    chart = mttr_chart(mttr_curve(option, found), found, option.allowed_unavailability)
    tables.chart(chart, alt="Availability against the mean time to repair")
    method(
        "One thing is changed at a time and the verdict worked out again, until the configuration is down "
        f"for more than the {show.downtime_a_year(option.allowed_unavailability)} a year that the target "
        "allows. Further failures are added with no further hours, which is the hardest case."
    )


def _units(found: Firmness) -> None:
    frame = pd.DataFrame(
        {
            "Unit": unit.unit,
            "Hours": unit.hours,
            "Relevant failures": unit.failures,
            "More failures survived": unit.further_failures,
        }
        for unit in found.units
    ).astype({"More failures survived": "Int64"})
    survived = st.column_config.NumberColumn(
        format="%,d", help="Of this unit alone, before the verdict changes. Empty where no number changes it"
    )
    columns = {"Hours": tables.whole_numbers(), "More failures survived": survived}
    tables.table(frame, "Further failures survived", key="firmness", columns=columns)
