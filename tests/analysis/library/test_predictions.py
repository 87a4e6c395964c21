from dataclasses import replace

import pandas as pd
import pytest
from scipy.stats import chi2

from reliability.analysis.parts import attention, predictions
from reliability.analysis.parts.bills import bill_rows, lines_from_rows, lines_from_table, save_bill
from reliability.analysis.parts.comparison import FieldComparison, Finding, compare_with_field, product_rate
from reliability.analysis.parts.entries import save_entry
from reliability.analysis.parts.prediction import LEANS_OPTIMISTIC, predict
from reliability.analysis.studies.availability import assess_study
from reliability.domain.bills import BILL_OF_MATERIALS, Bill, BillLine
from reliability.domain.components import ComponentEntry
from reliability.domain.errors import InputError
from reliability.domain.parts import PART_RECORDS
from reliability.domain.study import Study
from reliability.domain.tables import Upload
from reliability.ingest import read_table
from reliability.report.sheets import tables_workbook
from tests.support import NEW_YEAR, csv

RELAYS = """
    description,quality,environment,failures,hours,miles,part_number
    "Relay, Reed",Com,GF,2,1000000,,R-1
    "Relay, Reed",Mil,GM,8,1000000,,R-1
    "Relay, Power",Com,GF,32,1000000,,
    Tyre,Com,GM,5,,1000000,
"""


def bill(*lines, **settings):
    return Bill.checked(**{"name": "Unit", "lines": lines} | settings)


def test_each_line_takes_the_nearest_rate_and_says_where_it_is_not_exact(library, take):
    take(PART_RECORDS, RELAYS)
    save_entry(library, ComponentEntry(group="Spring", fit=200), "")
    expected = [
        ({"description": "relay,reed"}, 4, False),
        ({"description": "Relay, Reed", "quality": "commercial"}, 2, False),
        ({"description": "Relay, Reed", "quality": "Com", "environment": "gm"}, 8, True),
        ({"description": "Relay, Reed", "environment": "NS"}, 4, True),
        ({"description": "Relay"}, 8, False),
        ({"description": "Relay (all types)"}, 8, False),
        ({"description": "Relay, Latching"}, 8, True),
        ({"description": "K1", "part_number": "r-1"}, 4, False),
        ({"description": "spring"}, 0.2, False),
        ({"description": "Relay, Reed", "rate_per_million_hours": 0.5}, 0.5, False),
        ({"description": "Tyre"}, None, False),
    ]
    lines = predict(library, NEW_YEAR, bill(*(line for line, _, _ in expected))).lines
    assert [each.rate for each in lines] == pytest.approx([rate for _, rate, _ in expected])
    assert [each.approximate for each in lines] == [approximate for _, _, approximate in expected]


def test_only_a_complete_prediction_is_offered_and_a_study_can_use_it(library, take):
    take(PART_RECORDS, RELAYS)
    reeds = {"description": "Relay, Reed", "quantity": 3}
    save_bill(library, bill(reeds, {"description": "Lamp", "rate_per_million_hours": 1}, environment="GF"))
    gappy = save_bill(library, bill(reeds, {"description": "Widget"}, name="Gappy")).body
    assert "no rate for 1 line, starting with “Widget”" in predict(library, NEW_YEAR, gappy).sentence

    (offered,) = predictions(library, NEW_YEAR)
    assert (offered.name, offered.rate) == ("Unit", pytest.approx(7))
    assert LEANS_OPTIMISTIC in offered.note
    study = Study(target=0.99, mttr_hours=8, systems={"S": {"Unit": 2}}, units={"Unit": offered.unit_source})
    assert assess_study(library, study, NEW_YEAR).systems["S"].planning == pytest.approx(14)


def test_the_field_rate_and_each_finding(valves):
    field = product_rate(valves, NEW_YEAR, "valve")
    assert (field.rate, field.lower, field.upper) == pytest.approx(
        (10, chi2.ppf(0.05, 20) / 2, chi2.ppf(0.95, 22) / 2)
    )
    findings = [FieldComparison(rate, field).finding for rate in (5, 6, 10, 15, 17)]
    assert findings == ["optimistic", "possibly optimistic", "consistent", "consistent", "conservative"]
    assert FieldComparison(15, field).ratio == 1.5
    assert FieldComparison(1, replace(field, rate=None)).finding is Finding.UNTESTED

    never_failed = compare_with_field(valves, NEW_YEAR, "Pump", 1)
    assert never_failed.finding is Finding.CONSISTENT
    assert "no failure in 10,000 h" in never_failed.sentence
    with pytest.raises(InputError, match="“Tap” is not a product"):
        product_rate(valves, NEW_YEAR, "Tap")


def test_only_an_optimistic_prediction_reaches_the_overview(valves):
    for name, rate, product in (
        ("Low", 1, "Valve"),
        ("High", 15, "Valve"),
        ("Gone", 1, "Old"),
        ("New", 1, None),
    ):
        save_bill(
            valves, bill({"description": "All", "rate_per_million_hours": rate}, name=name, product=product)
        )
    (line,) = attention(valves, NEW_YEAR)
    assert (line.page, "“Low” is optimistic" in line.message) == ("parts", True)


def test_a_prediction_from_the_products_own_failures_is_no_independent_check(valves):
    seals = bill({"description": "Seal"}, product="Valve")
    assert "not an independent check" in predict(valves, NEW_YEAR, seals).caveats[-1]
    assert predict(valves, NEW_YEAR, seals.changed(product="Pump")).caveats == (LEANS_OPTIMISTIC,)


def test_a_bill_round_trips_through_excel():
    lines = (
        BillLine(description="Relay, Reed", quantity=4, quality="Com", environment="GM", part_number="007"),
        BillLine(
            description="=Lamp", quantity=0, environment="GF", rate_per_million_hours=0.25, note="Maker"
        ),
    )
    export = Upload("bill.xlsx", tables_workbook({"Bill": pd.DataFrame(bill_rows(bill(*lines)))}))
    assert lines_from_table(read_table(export, (BILL_OF_MATERIALS,))) == lines


def test_a_bad_line_is_refused_by_its_row():
    with pytest.raises(InputError, match="Row 3: rate_per_million_hours is -1"):
        lines_from_rows([{"description": "A"}, {}, {"description": "B", "rate_per_million_hours": -1}])
    with pytest.raises(InputError, match=r"no part is left out.*row 3"):
        lines_from_table(read_table(csv("description,quantity\nA,1\nB,some"), (BILL_OF_MATERIALS,)))


def test_a_file_of_headers_alone_does_not_empty_a_bill():
    with pytest.raises(InputError, match="has headers but no parts"):
        lines_from_table(read_table(csv("description,quantity\n"), (BILL_OF_MATERIALS,)))
