import pytest

from reliability.analysis.logs.imports import TableImport, import_tables
from reliability.domain.imports import ImportChoices
from reliability.domain.logs import LOG_KINDS
from reliability.ingest import read_table
from reliability.store.workspace import Workspace
from tests.support import csv


class Books:
    """A workspace, with short ways to import into it and look at it."""

    def __init__(self, workspace):
        self.workspace = workspace

    @staticmethod
    def table(text, name="log.csv", **choices):
        return TableImport(read_table(csv(text, name), LOG_KINDS), choices=ImportChoices(**choices))

    def take(self, text, name="log.csv", **choices):
        (outcome,) = import_tables(self.workspace, [self.table(text, name, **choices)])
        return outcome

    def query(self, sql):
        with self.workspace.read() as database:
            return database.execute(sql).fetchall()

    def rows(self, log, columns):
        """Some columns as one text a row, by id."""
        text = f"replace(concat_ws(' ', {columns}), ' 00:00:00', '')"
        return dict(self.query(f"SELECT id, {text} FROM {log} ORDER BY id"))

    def listed(self, log, columns):
        return list(self.rows(log, columns).values())


@pytest.fixture
def books():
    return Books(Workspace(user="tester"))
