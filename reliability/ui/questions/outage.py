"""What if a second system fails?"""

import pandas as pd
import streamlit as st

from reliability.analysis.questions.outage import chance, outage_risk, period_words
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.domain import quantities as show
from reliability.ui import tables
from reliability.ui.questions.asking import Asking, lead, method, say
from reliability.ui.text import plain


def answer(asking: Asking, option: ConfigurationResult) -> None:
    result = asking.result
    risks = {each.name: outage_risk(result, each) for each in result.configurations}
    risk = risks[option.name]
    lead(risk.sentence)
    say(risk.tolerance_sentence, risk.frequency_sentence)

    exact = f"Outage in {period_words(risk.period_hours)}"
    at_most = f"At most ({show.percent(result.study.confidence)})"
    frame = pd.DataFrame(
        {
            "Configuration": name,
            "Layout": result[name].configuration.layout,
            exact: chance(each.probability),
            at_most: chance(each.conservative_probability),
            "Outages a year": show.figure(each.outages_a_year),
            "First outage after": show.duration(each.mean_hours_to_first),
            "Paper's approximation": chance(each.paper_probability),
        }
        for name, each in risks.items()
    )
    column = st.column_config.TextColumn
    tables.table(
        frame,
        f"{result.study.name} outages",
        key="outages",
        columns={
            exact: column(help="Exact first-passage probability, at the planning rate"),
            at_most: column(help="The same at the conservative rate"),
            "Outages a year": column(help="Long-run outage frequency"),
            "First outage after": column(help="Mean time to first outage, from all systems working"),
            "Paper's approximation": column(help="McCollin and Disney's formula, for groups with one spare"),
        },
    )
    if risk.paper_sentence:
        st.caption(plain(risk.paper_sentence))
    rates = ", ".join(f"{plain(name)} {show.figure(each.planning, 5)}" for name, each in option.rates.items())
    method(
        f"Every system starts working. Each running one fails at its planning rate ({rates} per million "
        f"hours), and a repair takes {show.hours(result.mttr_hours)} on average. The figure is the exact "
        f"chance that some group has more systems down than it has spares within "
        f"{show.hours(risk.period_hours)}, or is struck by common cause where the study allows for that."
    )
