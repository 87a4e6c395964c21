import pytest

from reliability.analysis.life_tables import life_from_file
from reliability.domain.errors import InputError
from reliability.domain.life_tables import has_failed
from tests.support import csv

RETURNS = [(3, 3, 5), (2, 4), (4,)]


@pytest.mark.parametrize(
    ("status", "header", "failed"),
    [
        ("Failed", "status", True),
        ("F", "status", True),
        ("1.0", "event", True),
        ("Ausgefallen", "Zustand", True),
        ("Right-censored", "status", False),
        ("S", "status", False),
        ("no", "failed", False),
        ("1", "censored", False),
        ("0", "Censored", True),
        ("1", "censoring", None),
        ("-1", "status", None),
        ("removed", "status", None),
    ],
)
def test_statuses(status, header, failed):
    assert has_failed(status, header) is failed


def test_bad_rows_are_reported_and_never_guessed():
    rows = """
        age,status,quantity,entry_age
        0,failed,2,
        1,failed,,
        2,failed,,
        3,failed,,
        4,failed,,
        5,failed,,
        6,running,100,
        7,removed,,
        -8,failed,,
        9,failed,,12
    """
    result = life_from_file(csv(rows))
    assert result.life.fit.shape.value == pytest.approx(1.21554, rel=1e-5)
    assert sorted((each.row, each.column) for each in result.problems) == [
        (9, "status"),
        (10, "age"),
        (11, "entry_age"),
    ]
    assert result.caveats[0].startswith("3 rows could not be used")
    assert result.caveats[1].startswith("2 units dead on arrival")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("time,status\n5,1\n6,2\n", "programs differ"),
        ("age,status\n5,gone\n", "no row that can be used.*“gone” is not a known status"),
        ("quantity,hours,verdict\n5,100,1\n", "neither a table of ages"),
        ("month,shipped,Jul\nJun,2,3\n", "3 were returned of 2 shipped"),
    ],
)
def test_refusals(table, message):
    with pytest.raises(InputError, match=message):
        life_from_file(csv(table))


def test_other_modes_count_as_running():
    rows = "".join(f"{age},failed,1,Wear\n" for age in range(1, 6))
    (other, wear) = life_from_file(csv(f"age,status,quantity,mode\n{rows}6,failed,100,Shock\n")).modes
    assert (wear.name, wear.fit.scale.value) == ("Wear", pytest.approx(71.832, rel=1e-5))
    assert (other.name, other.fit) == ("Shock", None)


def test_a_table_of_inspections_equals_the_nevada_chart():
    failed = "1,0,failed,9\n2,1,failed,7\n3,2,failed,5\n"
    running = "3,,running,89\n2,,running,134\n1,,running,146\n"
    fit = life_from_file(csv(f"age,last_working,status,quantity\n{failed}{running}")).life.fit
    assert (fit.shape.value, fit.scale.value) == pytest.approx((1.393701, 15.35112), rel=1e-6)


@pytest.mark.parametrize(
    "chart",
    [
        pytest.param("lot,built,a,b,c\nx,100,3,3,5\ny,140,,2,4\nz,150,,,4", id="unknown headers"),
        pytest.param("month,shipped,Jul,Aug,Sep\nJun,100,3,3,5\nJul,140,0,2,4\nAug,150,0,0,4", id="zeros"),
        pytest.param("month,shipped,Jul,Aug,Sep\nJun,100,3,3,5\nJul,140,-,2,4\nAug,150,-,-,4", id="dashes"),
        pytest.param("month,shipped,1,2,3\nJun,100,3,3,5\nJul,140,2,4,\nAug,150,4,,", id="by age"),
        pytest.param(
            "month,shipped,Jul,Aug,Sep\nJune,100,3,3,5\nJuli,140,0,2,4\nAugust,150,0,0,4", id="names"
        ),
        pytest.param(
            "month,shipped,Jul-24,Aug-24,Sep-24\n2024-06,100,3,3,5\n2024-07,140,0,2,4\n2024-08,150,0,0,4",
            id="years",
        ),
        pytest.param(
            "month,shipped,Dec,Jan,Feb\nNovember,100,3,3,5\nDecember,140,0,2,4\nJanuary,150,0,0,4",
            id="new year",
        ),
        pytest.param(
            "month,shipped,Jul,Aug,Sep,Oct\nJun,100,3,3,5,\nJul,140,,2,4,\nAug,150,,,4,", id="future"
        ),
        pytest.param(
            "month,shipped,Jul,Aug,Sep,Returns\nJun,100,3,3,5,11\nJul,140,,2,4,6\nAug,150,,,4,4\nReturns,390,3,5,13,21",
            id="margins",
        ),
        pytest.param("month,shipped,Jun,Jul,Aug\nJun,100,3,3,5\nJul,140,,2,4\nAug,150,,,4", id="own month"),
        pytest.param(
            "month,shipped,Jul,Aug,Sep,Total\nJun,100,3,3,5,11\nJul,140,,2,4,6\nAug,150,,,4,4\nTotal,390,3,5,13,21",
            id="totals",
        ),
    ],
)
def test_nevada_charts_as_people_lay_them_out(chart):
    assert [cohort.returns for cohort in life_from_file(csv(chart)).chart.cohorts] == RETURNS


@pytest.mark.parametrize("order", [1, -1])
def test_months_place_a_row_whose_first_returns_are_blank(order):
    rows = ["March,50,1,,1", "June,100,,3,5", "July,140,,,4", "August,150,,,4"][::order]
    result = life_from_file(csv("\n".join(["month,shipped,Jul,Aug,Sep", *rows])))
    assert [cohort.returns for cohort in result.chart.cohorts][::order] == [(0, 3, 5), (0, 4), (4,)]
    assert result.rows_left_out == 1
    assert "before the columns begin" in result.problems[0].message


def test_a_blank_after_the_shipment_is_no_returns_and_is_noted():
    chart = "month,shipped,Jul,Aug,Sep\nJun,100,,3,5\nJul,140,,,4\nAug,150,,,\nSep,90,,,\nOct,10,,,x"
    result = life_from_file(csv(chart))
    assert [cohort.returns for cohort in result.chart.cohorts] == [(0, 3, 5), (0, 4), (0,), ()]
    assert [each.row for each in result.problems] == [6, 2, 3, 4]
    assert result.chart.forecast(result.life, 1).units == 468
