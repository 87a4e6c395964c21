"""What would it take to prove it?"""

import math

import pandas as pd
import streamlit as st

from reliability.analysis.questions.proof import Proof, proof_needed
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.domain import quantities as show
from reliability.ui import tables
from reliability.ui.questions.asking import Asking, lead, method


def answer(asking: Asking, option: ConfigurationResult) -> None:
    proof = proof_needed(asking.context.workspace, asking.result, option)
    lead(proof.sentence)
    steps(proof, key="proof")


def steps(proof: Proof, *, key: str) -> None:
    """The hours and the date for each number of further failures."""
    if not any(step.hours for step in proof.steps):
        return
    frame = pd.DataFrame(
        {
            "More failures": step.failures,
            "Further hours": math.ceil(step.total_hours or 0),
            "Reached on": step.day,
            **{
                f"Of {name}": math.ceil(hours)
                for name, hours in (step.hours or {}).items()
                if len(step.hours or ()) > 1
            },
        }
        for step in proof.steps
    )
    columns = {header: tables.whole_numbers() for header in frame.columns}
    columns["Reached on"] = st.column_config.DateColumn(
        format="YYYY-MM-DD", help="Empty where today's fleet doesn't get there"
    )
    tables.table(frame, "Hours to prove it", key=key, columns=columns)
    method(
        f"Today's fleet adds {show.hours(proof.hours_a_day)} a day to these products. No new deliveries are "
        "counted, and a unit stops when it is retired or its warranty ends. Hours are added until the "
        "conservative rate is good enough, with any further failures given to the product where they "
        "hurt most. Where the fleet doesn't get there, every product is given the same hours, as on a test."
    )
