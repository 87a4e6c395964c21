import pytest

from reliability.domain.logs import LOG_KINDS
from reliability.domain.tables import Upload
from reliability.ingest import peek
from reliability.report.templates import template_workbook
from tests.support import ROOT


def test_the_shipped_templates_are_the_field_definitions():
    shipped = {file.name: file.read_text("utf-8") for file in (ROOT / "data" / "templates").iterdir()}

    assert shipped == {f"{kind.name}.csv": ",".join(kind.field_names) + "\n" for kind in LOG_KINDS}


@pytest.mark.parametrize("kind", LOG_KINDS, ids=lambda kind: kind.name)
def test_each_column_of_a_template_is_read_as_its_field(kind):
    seen = peek(Upload("template.xlsx", template_workbook(kind)), [kind])

    assert seen.mapping == {name: name for name in kind.field_names}
