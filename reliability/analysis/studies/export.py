"""A study packed with its evidence, so that the command line gives the same figures elsewhere."""

import csv
import io
import zipfile

from reliability.analysis.studies.availability import StudyResult
from reliability.analysis.studies.saved import study_toml


def study_archive(result: StudyResult) -> bytes:
    """A zip of ``study.toml`` and a service summary. A summary has no repairs, so MTTR becomes typed."""
    study = result.study.changed(mttr_source="typed", mttr_hours=result.mttr_hours)
    summary = io.StringIO()
    csv.writer(summary).writerows(
        [
            ("product", "units", "hours", "failures"),
            *(
                (_inert(each.name), each.units, f"{each.hours:.6f}", each.relevant)
                for each in result.evidence.products
            ),
        ]
    )
    logs = {"service": "service.csv", "as_of": result.evidence.as_of} if result.evidence.products else {}
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("study.toml", study_toml(study, logs=logs))
        if logs:
            archive.writestr("service.csv", summary.getvalue().encode("utf-8-sig"))
    return file.getvalue()


def _inert(text: str) -> str:
    # After a space Excel sees text, not a formula, and the reader trims the space off again.
    return f" {text}" if text.startswith(("=", "+", "-", "@")) else text
