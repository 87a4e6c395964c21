import pytest

from reliability.analysis.data_quality import attention, data_problems
from reliability.analysis.fleet import product_names, product_settings, save_product_settings
from reliability.analysis.logs.corrections import rename_product
from reliability.analysis.logs.imports import undo_import
from reliability.analysis.product_names import Merge, namesakes, proposed_merges
from reliability.analysis.reports.doubts import doubts_by_topic
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.settings import ProductSettings
from tests.support import NEW_YEAR

DELIVERIES = "product,serial,delivered\nPSU400,1,2024-12-01\nPSU-400,2,2024-12-01\nPSU-400,3,2024-12-01\n"


def names(books):
    return [books.listed(log, "product") for log in ("deliveries", "failures", "service")]


def test_a_slip_is_flagged_merged_in_every_log_and_undone_as_one_change(books):
    books.take(DELIVERIES + "PSU-400,4,2024-12-01")
    books.take("product,failed\npsu400,2024-12-05\nPSU 400,2024-12-06")
    books.take("product,hours,failures\nPSU400,100,0")
    workspace, before = books.workspace, names(books)
    problem = data_problems(workspace, NEW_YEAR)[0]
    assert "“PSU 400”, “PSU-400” and “PSU400” differ only" in problem.message
    assert problem.message in [each.message for each in attention(workspace, NEW_YEAR)]
    assert doubts_by_topic([problem])[0].topic == "Product names that are nearly the same"
    assert proposed_merges(workspace) == (Merge("PSU 400", 1, "PSU-400"), Merge("PSU400", 3, "PSU-400"))

    change = rename_product(workspace, "PSU400", "psu-400")

    assert names(books) == [["PSU-400"] * 4, ["PSU-400", "PSU 400"], ["PSU-400"]]
    with pytest.raises(StaleEditError):
        rename_product(workspace, "PSU400", "PSU-400")
    undo_import(workspace, change)
    assert names(books) == before


def test_a_merge_outlasts_the_next_export_with_the_same_slip(books):
    books.take(DELIVERIES)
    rename_product(books.workspace, "PSU400", "PSU-400")

    books.take(DELIVERIES + "PSU-400,4,2024-12-09")

    assert books.listed("deliveries", "product") == ["PSU-400"] * 4


def test_a_renamed_product_keeps_its_settings(books):
    books.take("serial,delivered\n1,2024-01-01")
    save_product_settings(books.workspace, "Product", ProductSettings(hours_per_day=8))
    with pytest.raises(InputError, match="new name"):
        rename_product(books.workspace, "Product", " ")

    rename_product(books.workspace, "Product", "Pump")

    assert product_names(books.workspace) == ("Pump",)
    assert product_settings(books.workspace, "Pump").hours_per_day == 8


def test_a_plus_or_a_decimal_point_makes_another_product(books):
    books.take("product,delivered\n" + "".join(f"{n},2024-01-01\n" for n in ("X1", "X1+", "M 1.5", "M 15")))
    assert namesakes(books.workspace) == ()
