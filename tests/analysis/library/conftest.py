import pytest

from reliability.analysis.logs.files import load_logs
from reliability.analysis.parts.files import import_file
from reliability.analysis.workspaces import Workspace
from tests.support import csv


@pytest.fixture
def library():
    """An empty workspace in memory."""
    return Workspace(user="tester")


@pytest.fixture
def take(library):
    """Imports a block of CSV into the library."""
    return lambda kind, text, name="records.csv": import_file(library, csv(text, name), kind)


@pytest.fixture
def valves(library):
    """100 valves that ran a million hours between them, with ten relevant failures."""
    deliveries = "product,quantity,hours,hours_date\nValve,100,10000,2024-12-01\nPump,10,1000,2024-12-01"
    failures = """
        product,failed,quantity,part,mode,relevant
        Valve,2024-03-01,3,Seal,Leaking,
        Valve,2024-04-01,1,seal,leaked,
        Valve,2024-05-01,1,Seal,Torn,
        Valve,2024-06-01,1,Seal,,
        Valve,2024-07-01,2,"Spring,coil",Broken,
        Valve,2024-08-01,2,,,
        Valve,2024-09-01,5,Seal,Crushed,no
    """
    return load_logs(csv(deliveries), csv(failures, "failures.csv"), into=library)
