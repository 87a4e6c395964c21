"""fieldrel on a large fleet, beside a plain pandas script and beside itself on a small one.

    .venv/bin/python benchmarks/fleet.py [command] [forms] [tenfold] [decision] [pages]

The sides of a comparison take turns, and each time is the median of its wall-clock runs. Peak memory is read
from the operating system, so this runs on Linux only. It stops if two sides' figures disagree.
"""

import compileall
import json
import logging
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date
from pathlib import Path

from fleet_data import AS_OF, FORMS, logs

ROOT = Path(__file__).resolve().parents[1]
MILLION = 1_000_000
RUNS = 5


def process(*arguments):
    """Seconds, peak megabytes, and each product's hours and failures."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, cwd=ROOT) as child:
        output = child.stdout.read()
        _, _, usage = os.wait4(child.pid, 0)
    figures = {each["product"]: (each["hours"], each["relevant"]) for each in json.loads(output)["products"]}
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6, figures


def ours(units, form="plain"):
    files = logs(units, form)
    return lambda: process("-m", "reliability", "mtbf", *files, "--as-of", AS_OF, "--json")


def yardstick(units, form="plain"):
    files = logs(units, form)
    return lambda: process(ROOT / "benchmarks" / "plain_pandas.py", *files, AS_OF, FORMS[form].date_format)


def in_turns(*sides, runs=RUNS):
    """For each side: its median seconds, its highest peak and its last figures."""
    rounds = [[side() for side in sides] for _ in range(runs)]
    return [
        (statistics.median(run[0] for run in side), max(run[1] for run in side), side[-1][2])
        for side in zip(*rounds, strict=True)
    ]


def check_agreement(first, second):
    if first.keys() != second.keys() or not all(
        math.isclose(first[name][0], hours) and first[name][1] == failures
        for name, (hours, failures) in second.items()
    ):
        sys.exit("The figures disagree.")


def report(label, measured, against):
    times = f"{measured[0]:.3f} s against {against[0]:.3f} s, ratio {measured[0] / against[0]:.3g}"
    memory = f", {measured[1]:,.0f} MB against {against[1]:,.0f} MB" if measured[1] else ""
    print(f"{label}: {times}{memory}", flush=True)


def command(form="plain", runs=RUNS):
    measured, against = in_turns(ours(MILLION, form), yardstick(MILLION, form), runs=runs)
    check_agreement(measured[2], against[2])
    report(f"mtbf on a million deliveries ({form}), against pandas", measured, against)


def forms():
    for form in FORMS:
        if form != "plain":
            command(form, runs=3)


def tenfold():
    measured, against = in_turns(ours(10 * MILLION), ours(MILLION), runs=3)
    check_agreement(measured[2], yardstick(10 * MILLION)()[2])
    report("mtbf on ten million, against one million", measured, against)


def stored(units):
    """A workspace in the data folder, with a study of its first three products."""
    from reliability import load_logs, open_workspace
    from reliability.analysis.studies.edits import starter_study
    from reliability.analysis.studies.saved import save_study, saved_studies

    workspace = open_workspace(str(units))
    if not saved_studies(workspace):
        load_logs(*logs(units), into=workspace)
        save_study(
            workspace, starter_study(["Model 0", "Model 1", "Model 2"], 20, target=0.999, mttr_hours=24)
        )
    return workspace


def exclude_one_failure(workspace):
    from reliability.analysis import review
    from reliability.domain.review import QueueFilter

    one = QueueFilter(date.fromisoformat(AS_OF), failure_ids=(min(review.unreviewed_ids(workspace)),))
    review.decide(workspace, review.matching(workspace, one).selection, "No fault found", "Tested good")


def decision():
    from reliability import fleet_mtbf

    workspace, as_of = stored(MILLION), date.fromisoformat(AS_OF)
    before = fleet_mtbf(workspace, as_of)

    def recompute():
        exclude_one_failure(workspace)
        start = time.perf_counter()
        result = fleet_mtbf(workspace, as_of)
        return time.perf_counter() - start, 0, result

    measured, against = in_turns(recompute, yardstick(MILLION))
    check_agreement({group.name: (group.hours, group.relevant) for group in before.groups}, against[2])
    if measured[2].total.relevant != before.total.relevant - RUNS:
        sys.exit("The recomputed figures are stale.")
    report("MTBF after a review decision, against pandas", measured, against)


def pages():
    from streamlit.testing.v1 import AppTest

    from reliability.ui.navigation import PAGES

    # Streamlit warns of every AppTest that it is not being served.
    logging.disable(logging.WARNING)

    def rerun_of(page, units):
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=600)
        app.query_params.update(workspace=stored(units).name, as_of=AS_OF, study="Study")
        if page.address:
            app.switch_page(page.script)

        def rerun():
            start = time.perf_counter()
            if app.run().exception:
                sys.exit(app.exception[0].message)
            return time.perf_counter() - start, 0, None

        return rerun()[0], rerun

    for page in PAGES.values():
        (_, small), (first, large) = rerun_of(page, 1000), rerun_of(page, MILLION)
        times = in_turns(large, small)
        exclude_one_failure(stored(MILLION))
        others = f"first run {first:.1f} s, after a decision {large()[0]:.1f} s"
        report(f"{page.title} rerun, a million against a thousand ({others})", *times)


if __name__ == "__main__":
    comparisons = {each.__name__: each for each in (command, forms, tenfold, decision, pages)}
    sys.path.insert(0, str(ROOT))
    os.chdir(ROOT)
    # As installing does, and has done for pandas.
    compileall.compile_dir(ROOT / "reliability", quiet=1)
    with tempfile.TemporaryDirectory() as home:
        os.environ["FIELDREL_HOME"] = home
        # In this order, since `decision` starts from the logs as they were imported.
        for name in sorted(sys.argv[1:] or comparisons, key=list(comparisons).index):
            comparisons[name]()
