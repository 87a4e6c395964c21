import pytest

from reliability.analysis.reports.dossier import study_dossier
from reliability.analysis.studies.saved import load_study
from tests.report.studies import awkward_logs, awkward_study
from tests.support import CASE_STUDY, NEW_YEAR


@pytest.fixture(scope="session")
def published():
    loaded = load_study(CASE_STUDY)
    return study_dossier(loaded.workspace, loaded.study, NEW_YEAR)


@pytest.fixture(scope="session")
def awkward():
    return study_dossier(awkward_logs(), awkward_study(), NEW_YEAR)
