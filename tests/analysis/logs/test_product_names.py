import pytest

from reliability.analysis.data_quality import attention, data_problems
from reliability.analysis.fleet import product_names, product_settings, save_product_settings
from reliability.analysis.logs.corrections import correct_row, find_rows, rename_product
from reliability.analysis.logs.imports import undo_import
from reliability.analysis.product_names import Merge, namesakes, proposed_merges
from reliability.analysis.reports.doubts import doubts_by_topic
from reliability.analysis.studies.evidence import gather_evidence
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.settings import ProductSettings
from reliability.domain.study import Study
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


def deliveries(*products):
    rows = (f"{product},{serial},2024-12-01\n" for serial, product in enumerate(products, start=1))
    return "product,serial,delivered\n" + "".join(rows)


def test_a_later_export_takes_the_new_name_without_a_conflict(books):
    books.take(deliveries("ART-1", "Fan"))
    change = rename_product(books.workspace, "ART-1", "Pump")

    outcome = books.take(deliveries("ART-1", "Fan", "art-1"), overwrite_corrections=True)
    books.take("product,failed\nART-1,2024-12-05")
    books.take("product,hours,failures\nART-1,100,0")

    assert (outcome.added, outcome.updated, outcome.already_there, outcome.conflicts) == (1, 0, 2, 0)
    assert outcome.notes == ("New rows of “ART-1” go under “Pump”, its new name.",)
    assert names(books) == [["Pump", "Fan", "Pump"], ["Pump"], ["Pump"]]
    assert books.take(deliveries("ART-1", "Fan", "art-1", "Fan")).notes == ()
    undo_import(books.workspace, change)
    books.take(deliveries("ART-1", "Fan", "art-1", "Fan", "ART-1"))
    assert names(books) == [["ART-1", "Fan", "art-1", "Fan", "ART-1"], ["ART-1"], ["ART-1"]]


def test_renames_apply_in_turn_and_any_can_be_undone(books):
    books.take(deliveries("A"))
    first = rename_product(books.workspace, "A", "B")
    rename_product(books.workspace, "B", "C")

    assert books.take(deliveries("A", "A", "B")).conflicts == 0
    assert books.listed("deliveries", "product") == ["C", "C", "C"]
    undo_import(books.workspace, first)
    assert books.listed("deliveries", "product") == ["A", "A", "C"]


def test_an_old_name_that_is_given_out_again_is_no_longer_renamed(books):
    books.take(deliveries("A", "C"))
    rename_product(books.workspace, "A", "B")
    rename_product(books.workspace, "C", "A")

    books.take(deliveries("B", "A", "A"))

    assert books.listed("deliveries", "product") == ["B", "A", "A"]


def test_undoing_the_file_that_moved_a_row_to_a_renamed_product_moves_it_back(books):
    books.take(deliveries("A", "Fan"))
    rename_product(books.workspace, "A", "B")

    outcome = books.take(deliveries("A", "A"))

    assert [(each.stored, each.new) for each in outcome.changes] == [("Fan", "B")]
    assert books.listed("deliveries", "product") == ["B", "B"]
    undo_import(books.workspace, outcome.import_id)
    assert books.listed("deliveries", "product") == ["B", "Fan"]


def test_a_row_put_back_under_the_old_name_stays_there(books):
    books.take(deliveries("A", "A"))
    rename_product(books.workspace, "A", "B")
    correct_row(books.workspace, find_rows(books.workspace, "deliveries", "2", 1)[0], {"product": "A"})

    assert books.take(deliveries("A", "A", "A")).conflicts == 1
    assert books.listed("deliveries", "product") == ["B", "A", "B"]


def test_a_file_without_products_takes_the_name_only_if_it_repeats_named_rows(books):
    books.take("serial,delivered\nP1,2024-01-01")
    rename_product(books.workspace, "Product", "Pump")
    books.take("serial,delivered\nV1,2024-01-05", "valves.csv")
    rename_product(books.workspace, "Product", "Valve")

    books.take("serial,delivered\nP1,2024-01-01\nP2,2024-02-01")
    books.take("serial,delivered\nV1,2024-01-05\nV2,2024-02-05", "valves.csv")

    assert books.listed("deliveries", "product, serial") == ["Pump P1", "Valve V1", "Pump P2", "Valve V2"]


def test_a_new_name_is_only_text(books):
    name = "O'Neil $old_name {x} --"
    books.take(deliveries("ΟΔΟΣ's ΟΔΟΣ"))
    rename_product(books.workspace, "ΟΔΟΣ's ΟΔΟΣ", name)

    assert books.take(deliveries("ΟΔΟΣ's ΟΔΟΣ", "ΟΔΟΣ's ΟΔΟΣ")).conflicts == 0
    assert books.listed("deliveries", "product") == [name, name]


def test_a_study_of_a_renamed_product_is_told_its_name(books):
    books.take(deliveries("A"))
    rename_product(books.workspace, "A", "B")
    rename_product(books.workspace, "B", "C")
    study = Study(target=0.99, mttr_hours=4, systems={"Rack": {"A": 1}})

    with pytest.raises(InputError, match="Rack: “A” is now called “C”"):
        gather_evidence(books.workspace, study, NEW_YEAR)
