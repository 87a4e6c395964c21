import random
from collections import defaultdict
from itertools import product
from statistics import geometric_mean

import pytest

from reliability.analysis.parts.files import import_file, library_files, remove_file
from reliability.analysis.parts.fleet import product_parts
from reliability.analysis.parts.rates import (
    all_rollups,
    breakdown,
    find_rates,
    library_extent,
    part_records_table,
    records_behind,
)
from reliability.analysis.parts.warranty import save_product_parts
from reliability.domain.components import FittedPart, ProductParts
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.parts import PART_RECORDS
from reliability.domain.tables import Upload
from reliability.report.sheets import tables_workbook
from tests.support import NEW_YEAR, ROOT

NPRD = ROOT / "data" / "parts" / "nprd-95-examples.csv"
HEADER = "description,source,failures,hours\n"


def rates(library):
    return {
        (each.title, each.quality, each.environment): each.rate for each in all_rollups(library, NEW_YEAR)
    }


def overall(library, search="", **codes):
    return {each.title: each.rate for each in find_rates(library, NEW_YEAR, search, **codes).page(None)}


def test_the_actuators_of_nprd_95(library):
    import_file(library, NPRD, PART_RECORDS)
    merged = rates(library)
    printed = {
        ("Actuator, Mechanical, Linear", "Com", None): 35.4090,
        ("Actuator, Mechanical, Linear", None, None): 41.7293,
        ("Actuator, Mechanical", None, None): 5.5413,
        ("Actuator, Mechanical", "Mil", None): 2.8699,
        ("Actuator, Mechanical", "Unk", None): 13.1079,
        ("Actuator, Mechanical (all types)", None, None): 25.8092,
        ("Actuator, Mechanical (all types)", "Unk", None): 21.5140,
    }
    assert {key: merged[key] for key in printed} == pytest.approx(printed, rel=1e-3)
    assert merged["Actuator (all types)", None, None] == pytest.approx(25.83, abs=0.005)

    family = find_rates(library, NEW_YEAR, "actuator").page(1)[0]
    assert len(records_behind(library, NEW_YEAR, family)) == family.records == 7
    bounds = {
        (each.quality, each.environment) for each in breakdown(library, NEW_YEAR, family) if each.upper_bound
    }
    assert bounds == {("Mil", None), ("Mil", "AIF"), (None, "AIF")}


def test_every_rollup_agrees_with_a_plain_calculation(library, take):
    dice = random.Random(3)
    rows, sums, points = [], defaultdict(lambda: [0, 0]), []
    for _ in range(300):
        levels = tuple(dice.choice(("Aa", "Bb")) for _ in range(dice.randint(1, 5)))
        key = (levels, dice.choice(("Com", "Mil")), dice.choice(("GF", "GM")))
        source, failures, hours = dice.choice("XY"), dice.choice((0, 0, 1, 9)), dice.randint(1000, 10**7)
        start = f'"{", ".join(levels)}",{key[1]},{key[2]},{source}'
        if dice.random() < 0.1:
            rows.append(f"{start},,,{failures + 1}")
            points.append((*key, failures + 1, 1e6))
        else:
            rows.append(f"{start},{failures},{hours},")
            sums[key, source][0] += failures
            sums[key, source][1] += hours
    points += [(*key, 1e6 * failures / hours, hours) for (key, _), (failures, hours) in sums.items()]
    take(PART_RECORDS, "description,quality,environment,source,failures,hours,rate\n" + "\n".join(rows))

    families = {levels[:depth] for levels, *_ in points for depth in range(1, len(levels))}
    groups = defaultdict(list)
    for levels, quality, environment, rate, hours in points:
        summaries = [
            levels[:depth] for depth in range(1, min(len(levels), 4) + 1) if levels[:depth] in families
        ]
        titles = [", ".join(levels), *(", ".join(each) + " (all types)" for each in summaries)]
        for key in product(titles, (quality, None), (environment, None)):
            groups[key].append((rate, hours))

    def merge(members):
        failing = [(rate, hours) for rate, hours in members if rate]
        total = sum(hours for _, hours in members)
        if not failing:
            return 1e6 / total
        return geometric_mean(rate for rate, _ in failing) * sum(hours for _, hours in failing) / total

    assert rates(library) == pytest.approx({key: merge(members) for key, members in groups.items()})


def test_miles_are_never_merged_with_hours(library, take):
    take(PART_RECORDS, "description,failures,hours,miles\nTyre,2,1000000,\nTyre,30,,2000000")
    assert {each.unit: each.rate for each in all_rollups(library, NEW_YEAR)} == pytest.approx(
        {"hours": 2, "miles": 15}
    )


def test_spellings_of_one_part_quality_and_environment_merge(library, take):
    take(
        PART_RECORDS,
        """
        description,quality,environment,failures,hours
        "Valve, Relief",Commercial,GF,1,1000000
        " valve ,RELIEF,",com,Ground Fixed,7,1000000
        """,
    )
    assert rates(library)["Valve, Relief", "Commercial", "GF"] == pytest.approx(4)
    extent = library_extent(library, NEW_YEAR)
    assert (extent.qualities, extent.environments) == (("Commercial",), ("GF",))


def test_a_search_finds_words_and_part_numbers_and_changes_no_rate(library):
    import_file(library, NPRD, PART_RECORDS)
    assert list(overall(library, "LINEAR actu")) == ["Actuator, Mechanical, Linear"]
    for number in ("169252-1", "1692521"):
        assert overall(library, number) == {"Actuator, Mechanical": overall(library)["Actuator, Mechanical"]}
    assert overall(library, "o'ring %") == {}
    assert overall(library, "linear", quality="Com") == {
        "Actuator, Mechanical, Linear": pytest.approx(35.409, 1e-4)
    }


def test_rows_that_give_no_rate_are_named_and_the_rest_kept(library, take):
    imported = take(
        PART_RECORDS,
        """
        description,failures,hours,rate_per_million_hours
        Good,1,1000,
        No count,,1000,
        No hours,1,0,
        Zero rate,,,0
        Negative,,,-2
        ",",1,1000,
        """,
    )
    assert sorted(problem.row for problem in imported.problems if problem.row) == [3, 4, 5, 6, 7]
    assert "5 could not be used" in imported.sentence
    assert list(overall(library)) == ["Good"]


def test_a_file_with_no_usable_row_is_refused_and_leaves_nothing(library, take):
    with pytest.raises(InputError, match=r"no row that can be used.*row 2"):
        take(PART_RECORDS, HEADER + "Relay,A,1,0")
    assert library_files(library) == ()


def test_the_same_rows_under_another_name_are_not_added_again(library, take):
    take(PART_RECORDS, "description,failures,hours\nRelay,1,1000\nRelay,1,1000", "relays.csv")
    again = take(PART_RECORDS, "hours,description,failures\n1000,Relay,1\n1000,Relay,1", "relays (1).csv")
    assert (again.added, again.sentence) == (0, "The library already has all this, from relays.csv.")
    assert library_extent(library, NEW_YEAR).records == 2


def test_a_newer_file_stands_in_for_the_same_source_until_it_is_removed(library, take):
    take(PART_RECORDS, HEADER + "Relay,A,1,1000000\nFuse,A,3,1000000", "2023.csv")
    newer = take(PART_RECORDS, HEADER + "relay,a,10,2000000", "2024.csv")
    assert "in place of 1 from the same sources" in newer.sentence
    assert overall(library) == pytest.approx({"Fuse": 3, "relay": 5})

    newest = library_files(library)[0]
    remove_file(library, newest)
    assert overall(library) == pytest.approx({"Fuse": 3, "Relay": 1})
    with pytest.raises(StaleEditError, match="already been removed"):
        remove_file(library, newest)


def test_the_fleets_parts_are_records_in_part_hours(valves):
    assert overall(valves) == pytest.approx({"Seal": 6, "Spring (all types)": 2, "Spring, coil": 2})
    listed = (FittedPart(name="seal", fitted=3), FittedPart(name="Pin", fitted=2))
    save_product_parts(
        valves, NEW_YEAR, ProductParts(environment="GF", parts=listed), product_parts(valves, "Valve")
    )
    pin, seal, *_ = find_rates(valves, NEW_YEAR, environment="GF").page(None)
    assert (pin.upper_bound, pin.rate, seal.rate) == (True, 0.5, pytest.approx(2))
    assert records_behind(valves, NEW_YEAR, seal)["population"].tolist() == [300]


def test_an_export_imports_to_the_same_rates_here_or_elsewhere(valves):
    import_file(valves, NPRD, PART_RECORDS)
    before = rates(valves)
    export = Upload("export.xlsx", tables_workbook({"Part records": part_records_table(valves, NEW_YEAR)}))
    for workspace in (valves, type(valves)()):
        assert import_file(workspace, export, PART_RECORDS).problems == ()
        assert rates(workspace) == pytest.approx(before)
        assert library_extent(workspace, NEW_YEAR).records == 10
