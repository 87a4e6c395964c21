"""Any log in any form reads back the same, and any bytes give a result or a clear refusal."""

import csv
import io
import zipfile
from contextlib import suppress
from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.domain.errors import InputError
from reliability.domain.tables import Upload
from reliability.ingest import read_logs, records
from reliability.ingest.dates import written_date
from reliability.ingest.numbers import written_number
from tests.ingest.forms import LOG, as_read, deliveries, ods, parquet, text_file, values, xls, xlsx

FIELDS = ["product", "serial", "quantity", "delivered", "retired", "hours", "customer"]
HEADERS = [
    FIELDS,
    ["MODEL", "S/N", "Qty", "Ship\ndate", "Date removed", "Hour meter (h)", "Client"],
    ["Produkt", "Serien-Nr.", "Menge", "Lieferdatum", "Stillgelegt am", "Betriebsstunden", "Kunde"],
    ["Modèle", "N° de série", "Quantité", "Date de livraison", "Date de retrait", "Heures", "Client"],
    ["Modelo", "Nº de serie", "Cantidad", "Fecha de entrega", "Fecha de baja", "Horas", "Cliente"],
]
DATE_FORMS = [
    *(
        (form, None)
        for form in ("%Y-%m-%d", "%Y%m%d", "%d %b %Y", "%B %d, %Y", "%Y-%m-%dT00:00:00+02:00", "serial")
    ),
    *((form, "dmy") for form in ("%d/%m/%Y", "%d.%m.%y", "%d-%m-%Y 00:00")),
    *((form, "mdy") for form in ("%m/%d/%Y", "%m/%d/%y 12:00 AM")),
]
# The decimal mark, and what goes between thousands.
NUMBER_FORMS = [(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", " ")]

days = st.dates(date(1995, 1, 1), date(2025, 12, 31))
words = st.text("abZéß09 ,;'\"%_|\\", max_size=8).map(lambda middle: f"X{' '.join(middle.split())}y")
rows = st.tuples(
    words,
    st.from_regex(r"0{0,3}[1-9][0-9]{0,5}(_10_1|E5|-03)?", fullmatch=True),
    st.integers(1, 20_000),
    days,
    st.none() | days,
    st.none() | st.integers(0, 10**8).map(lambda hundredths: hundredths / 100),
    st.none() | words | st.just("two\nlines"),
).map(list)


def written(row, date_form, marks, nothing):
    def day(value):
        return str((value - date(1899, 12, 30)).days) if date_form == "serial" else value.strftime(date_form)

    def number(text):
        return text.translate({ord("."): marks[0], ord(","): marks[1]})

    product, serial, quantity, delivered, retired, hours, customer = row
    return [
        *(product, serial, number(f"{quantity:,}"), day(delivered), day(retired) if retired else nothing),
        *(nothing if hours is None else number(f"{hours:,.2f}"), customer),
    ]


@st.composite
def logs_in_some_form(draw):
    log = draw(st.lists(rows, min_size=1, max_size=6))
    header, container = (
        draw(st.sampled_from(HEADERS)),
        draw(st.sampled_from([text_file] * 4 + [xlsx, xls, ods, parquet])),
    )
    if container is parquet:
        return log, parquet([header, *log]), {}
    (date_form, order), marks = draw(st.sampled_from(DATE_FORMS)), draw(st.sampled_from(NUMBER_FORMS))
    body, nothing = log, draw(st.sampled_from([None, "N/A", "-"]))
    if container is text_file or draw(st.booleans()):
        body = [written(row, date_form, marks, nothing) for row in log]
    table = [
        *draw(st.sampled_from([[], [["Deliveries, all sites"], []]])),
        header,
        *body[:1],
        *draw(st.sampled_from([[], [[]], [header]])),
        *body[1:],
        *draw(st.sampled_from([[], [["Total", None, "17"]], [[], ["Checked against the ledger"]]])),
    ]
    options = {"date_order": order, "decimal": "point" if marks[0] == "." else "comma"}
    if container is not text_file:
        return log, container(table), options
    form = {
        "separator": draw(st.sampled_from(",;\t")),
        "encoding": draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])),
        "line_end": draw(st.sampled_from(["\n", "\r\n"])),
        "quoting": draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    }
    return log, text_file(table, **form), options


@settings(max_examples=40)
@given(logs_in_some_form())
def test_a_log_in_any_form_reads_back_the_same(case):
    log, file, options = case
    table = deliveries(file, **options)
    assert (values(table, FIELDS), table.set_aside_count) == (as_read(log), 0)


@given(days, st.sampled_from(DATE_FORMS))
def test_a_date_in_any_form_has_its_day_among_its_readings(day, form):
    cell = written(["", "", 1, day, None, None, ""], form[0], ".,", None)[3]
    assert written_date(cell).moments[form[1] or "ymd"].date() == day


@given(st.integers(0, 10**12), st.integers(0, 4), st.sampled_from(NUMBER_FORMS))
def test_a_number_in_any_form_is_read_right_or_known_to_be_doubtful(digits, places, marks):
    value = digits / 10**places
    cell = written_number(f"{value:,.{places}f}".translate({ord("."): marks[0], ord(","): marks[1]}))
    assert cell.values["point" if marks[0] == "." else "comma"] == value


@given(st.text(max_size=12) | st.text("0123456789.,-/: eT+%²٣", max_size=24))
def test_no_cell_breaks_a_parser(cell):
    day, number = written_date(cell), written_number(cell)
    assert day is None or day.moments
    assert number is None or number.values


def read_or_refuse(content):
    with suppress(InputError):
        for table in read_logs(Upload("file", content)):
            assert len(records(table)) == table.row_count


@settings(max_examples=60)
@given(
    st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"PAR1", b"\xd0\xcf\x11\xe0", b"failed,hours\n"]),
    st.binary(),
)
def test_arbitrary_bytes_give_a_result_or_a_refusal(start, rest):
    read_or_refuse(start + rest)


edits = st.lists(st.tuples(st.floats(0, 1), st.binary(min_size=1, max_size=4)), min_size=1, max_size=4)
WHOLE_FILES = [write(LOG).content for write in (text_file, xlsx, xls, ods, parquet)]


def damaged(content, changes):
    for share, patch in changes:
        at = int(share * len(content))
        content = content[:at] + patch + content[at + len(patch) :]
    return content


@settings(max_examples=40)
@given(st.sampled_from(range(len(WHOLE_FILES))), edits)
def test_a_damaged_file_gives_a_result_or_a_refusal(index, changes):
    read_or_refuse(damaged(WHOLE_FILES[index], changes))


@settings(max_examples=20)
@given(st.sampled_from(["xl/workbook.xml", "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"]), edits)
def test_damage_inside_a_sound_archive_gives_a_result_or_a_refusal(part, changes):
    with (
        zipfile.ZipFile(io.BytesIO(WHOLE_FILES[1])) as whole,
        zipfile.ZipFile(out := io.BytesIO(), "w") as copy,
    ):
        for name in whole.namelist():
            copy.writestr(name, damaged(whole.read(name), changes * (name == part)))
    read_or_refuse(out.getvalue())


@settings(max_examples=20)
@given(
    st.lists(
        st.lists(
            st.sampled_from(["", "A", "2024-01-31", "Total", "7", "-", "a long remark here"]), max_size=5
        )
    )
)
def test_every_row_is_accounted_for(body):
    table = deliveries(text_file([["serial", "delivered", "quantity", "note"], ["A", "2024-01-31"], *body]))
    assert table.row_count + table.set_aside_count + table.skipped_count == 1 + sum(map(any, body))
