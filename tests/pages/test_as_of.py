import pytest

from reliability.analysis.logs.files import load_logs
from tests.support import csv, labelled, page_text


@pytest.mark.parametrize("address", ["", "mtbf", "configurations"])
def test_one_click_ends_the_hours_where_the_failure_log_ends(case_study, open_page, address):
    failures = "serial,failed\n" + "".join(f"A,2024-10-{day}\n" for day in range(11, 22))
    load_logs(csv("serial,delivered\nA,2024-01-01", "a.csv"), csv(failures), into=case_study.workspace)
    app = open_page(address, as_of="2024-12-20")
    assert "hours are counted for 60 days more" in page_text(app)

    labelled(app.button, "Set the as-of date to  \n2024-10-21").click().run()

    assert str(labelled(app.date_input, "As of").value) == "2024-10-21"
    assert "recent pace" not in page_text(app)
