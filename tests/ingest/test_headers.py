"""Matching headers to fields, and telling the four logs apart."""

import pytest

from reliability.domain.errors import InputError
from reliability.domain.logs import COMBINED, DELIVERIES, FAILURES, LOG_KINDS, SERVICE
from reliability.domain.tables import Field, ReadOptions, Upload
from reliability.ingest import check_mapping_used, peek
from reliability.ingest.headers import headers_of, keys_of
from reliability.ingest.matching import match
from reliability.ingest.units import header_unit
from tests.ingest.forms import column, deliveries, failures, read, said

WITH_HOURS = (DELIVERIES, COMBINED, SERVICE)
DAY = "2024-01-31"


def fields_of(kind, headers):
    found = match(kind, headers_of(headers.split("|")), {})
    by_header = {header.index: name for name, header in found.columns.items()}
    return " ".join(by_header.get(index, "-") for index in range(headers.count("|") + 1))


@pytest.mark.parametrize(
    "headers",
    [
        "MODEL|S/N|Qty.|Ship date|In-service date|Decommissioned|Hours/day|Customer name|Lot #",
        "ProductName|SerialNumber|QtyShipped|DateOfDelivery|InstallDate|date_removed|"
        "Operating hours (h/day)|Client|batch_no",
        "Product *|Serial\nnumber|Quantity [pcs]|Delivered\n(dd/mm/yyyy)|Commissioned on|"
        "Retired (if any)|Duty cycle (%)|End user|Batch",
        "Gerätetyp|Serien-Nr.|Stückzahl|Lieferdatum|Inbetriebnahme am|Außerbetriebnahmedatum|"
        "Stunden pro Tag|Kunde|Chargennummer",
        "Geraetetyp|Seriennummer / Serial|Menge|Auslieferungsdatum|Einbaudatum|Stillgelegt|"
        "Std./Tag|Kundenname|Los",
        "Modèle|N° de série|Qté|Date de livraison|Date de mise en service|Date de retrait|"
        "Heures par jour|Client|N° de lot",
        "Modelo|Nº de serie|Cantidad|Fecha de entrega|Puesta en marcha|Fecha de baja|"
        "Horas al día|Cliente|Lote",
    ],
)
def test_delivery_headers(headers):
    expected = "product serial quantity delivered in_service retired hours_per_day customer batch"
    assert fields_of(DELIVERIES, headers) == expected


@pytest.mark.parametrize(
    "headers",
    [
        "RMA no.|Date of failure|Root cause|Fault description|Failed part|Failure mode|"
        "Repair time (min)|Returned to service",
        "Vorgangsnummer|Ausfalldatum|Fehlerursache|Fehlerbeschreibung|Bauteil|Fehlerart|"
        "Reparaturdauer in Minuten|Wieder in Betrieb",
        "N° de dossier|Date de la panne|Cause|Symptôme|Pièce|Mode de défaillance|"
        "Durée de réparation [h]|Remise en service",
        "Referencia|Fecha de avería|Causa|Descripción|Pieza|Modo de fallo|Tiempo de reparación|"
        "Vuelta al servicio",
    ],
)
def test_failure_headers(headers):
    assert (
        fields_of(FAILURES, headers)
        == "reference failed category description part mode repair_hours returned"
    )


@pytest.mark.parametrize(
    ("kind", "headers", "expected"),
    [
        (DELIVERIES, "Date|Part no.", "delivered product"),
        (DELIVERIES, "Date|Ship date|Part no.|Model", "- delivered - product"),
        (FAILURES, "Date|Part no.", "failed product"),
        (FAILURES, "Date|Part no.|Model", "failed part product"),
        (FAILURES, "Ship date|Date returned", "- failed"),
        (FAILURES, "Failure date|Date returned|Return date", "failed - -"),
        (FAILURES, "Serial|Returned", "serial failed"),
        (FAILURES, "failed|returned", "failed returned"),
        (COMBINED, "Date|Return date", "delivered -"),
        (DELIVERIES, "Ship date (planned)|Ship date (actual)", "- delivered"),
        (DELIVERIES, "delivered|Meter reading (km)", "delivered -"),
        (SERVICE, "Hours (per unit)|Total hours|No. of failures|No. of units", "- hours failures units"),
    ],
)
def test_headers_that_could_mean_two_things(kind, headers, expected):
    assert fields_of(kind, headers) == expected


@pytest.mark.parametrize("kind", LOG_KINDS, ids=lambda kind: kind.name)
def test_no_synonym_belongs_to_two_fields(kind):
    owners = {}
    for field in kind.fields:
        for name in (field.name, *field.synonyms):
            for key in keys_of(name):
                assert owners.setdefault(key, field.name) == field.name, name


@pytest.mark.parametrize(
    ("name", "header", "factor"),
    [
        ("repair_hours", "Repair time (min)", 1 / 60),
        ("repair_hours", "Repair time [days]", 24),
        ("repair_hours", "repair_time_minutes", 1 / 60),
        ("repair_hours", "Reparaturzeit\nin Tagen", 24),
        ("repair_hours", "Repair time (hh:mm)", 1),
        ("repair_hours", "Repair time (working days)", None),
        ("repair_hours", "Reparaturzeit (Arbeitstage)", None),
        ("repair_hours", "Repair time (m)", None),
        ("hours", "Hours last year", 1),
        ("hours", "Hours (thousands)", 1e3),
        ("hours", "Hours (x1000)", 1e3),
        ("hours", "Hours (10^6 h)", 1e6),
        ("hours", "Hours (2024)", 1),
        ("hours", "Operating time (years)", 8760),
        ("hours", "Hours (per month)", None),
        ("hours", "hours_per_day", None),
        ("hours_per_day", "Hours per day", 1),
        ("hours_per_day", "h/week", 1 / 7),
        ("hours_per_day", "Duty (%)", 0.24),
        ("rate_per_million_hours", "rate_per_million_hours", 1),
        ("rate_per_million_hours", "Fail per E6 hours", 1),
        ("rate_per_million_hours", "Rate (per 1,000,000 h)", 1),
        ("rate_per_million_hours", "Failure rate (FIT)", 1e-3),
        ("rate_per_million_hours", "Failure rate (1/h)", 1e6),
        ("rate_per_million_hours", "Rate (per million miles)", None),
        ("fit", "Lambda (per 10⁶ h)", 1e3),
        ("mode_ratio", "Share (%)", 0.01),
        ("age", "Age (days)", 1),
    ],
)
def test_units_in_headers(name, header, factor):
    assert header_unit(Field(name, "number", ""), header).factor == pytest.approx(factor)


def test_a_conversion_is_made_and_stated():
    table = failures(f"failed,Repair time (min)\n{DAY},90\n{DAY},2 h\n{DAY},1:30\n")
    assert column(table, "repair_hours") == [1.5, 2, None]
    assert "Converted to repair_hours" in said(table)


def test_a_unit_that_cannot_be_converted_is_not_read():
    table = failures(f"failed,Repair time (working days)\n{DAY},2\n")
    assert column(table, "repair_hours") == [None]
    assert "Its unit can't be converted" in said(table)


def test_a_loose_match_a_rival_and_a_likely_column_are_reported():
    assert failures(f"S/N,Date in\nA,{DAY}\n").mapping["failed"] == "Date in"
    assert "Date: This column is taken to be the date of the failure" in said(failures(f"Date\n{DAY}\n"))
    table = deliveries(f"Ship date,Delivery date,Taken off site / scrapped by us\n2024-01-01,{DAY},{DAY}\n")
    assert table.mapping == {"delivered": "Delivery date"}
    assert "Ship date: Not used, since “Delivery date” fits as well" in said(table)
    assert "To read it as retired" in said(table)


def test_content_decides_between_two_fitting_headers():
    table = read(f"Item,Shipped,Ship date\n1,yes,{DAY}\n2,yes,{DAY}\n3,yes,{DAY}\n")
    assert (table.mapping, table.problems) == ({"delivered": "Ship date"}, ())


def test_two_needed_columns_with_one_header_must_be_told_apart():
    log = f"serial,Date,Date,Note,note\nA,{DAY},2024-02-20,x,y\n"
    with pytest.raises(InputError, match=r"Two columns have this header.*failed=Date \(2\)"):
        failures(log)
    table = failures(log, mapping={"failed": "date (2)"})
    assert (column(table, "failed")[0].month, table.kept_columns) == (2, ("Date", "Note", "note (2)"))


@pytest.mark.parametrize(
    ("name", "log", "kind"),
    [
        ("a", "product,hours,failures\nA,100,1", SERVICE),
        ("a", "Model,Units,Hours,Failed\nA,3,100,1", SERVICE),
        ("a", "product,serial,hours\nA,1,100", DELIVERIES),
        ("a", "product,delivered,hours_per_day,failed\nA,45300,8,45322", COMBINED),
        ("a", "product,hours,failed\nA,100,45322\nA,100,", COMBINED),
        ("a", f"serial,delivered,failed\nA,{DAY},\nB,{DAY},{DAY}", COMBINED),
        ("a", f"serial,hours,failed\nA,100,\nB,50,{DAY}", COMBINED),
        ("a", f"serial,delivered,failed\nA,{DAY},", COMBINED),
        ("a", f"serial,Ship date,Failure date\nB,{DAY},{DAY}", FAILURES),
        ("a", f"serial,hours,failed\nB,50,{DAY}", FAILURES),
        ("a", f"RMA no.,serial,Ship date,Return date\n1,B,{DAY},{DAY}", FAILURES),
        ("a", f"serial,Date,Fault\nB,{DAY},Dead", FAILURES),
        ("a", f"serial,Date,Customer\nB,{DAY},X", DELIVERIES),
        ("Returns 2024", f"serial,Date\nB,{DAY}", FAILURES),
        ("Field_failures", f"serial,Date\nB,{DAY}", FAILURES),
        ("shipments", f"serial,Date,Description\nB,{DAY},Blue", DELIVERIES),
    ],
)
def test_the_logs_are_told_apart(name, log, kind):
    assert peek(Upload(f"{name}.csv", log.encode()), LOG_KINDS).kind.name == kind.name


@pytest.mark.parametrize(
    ("log", "kinds", "message"),
    [
        (f"serial,failed\nA,{DAY}", WITH_HOURS, "looks like a failure log.*deliveries first"),
        (f"serial,Date,Fault\nA,{DAY},Dead", WITH_HOURS, "looks like a failure log.*--map delivered="),
        (f"serial,delivered\nA,{DAY}", [FAILURES], "looks like a delivery log.*no column for “failed”"),
        ("product,hours,failures\nA,1,1", [FAILURES], "looks like a service summary"),
        ("hours,failures\n100,1", WITH_HOURS, "no column for “product”"),
        (
            "a,b\n1,2",
            WITH_HOURS,
            "no column for “delivered” or “in_service” or “hours”. Its headers are: a, b",
        ),
    ],
)
def test_the_wrong_table_gets_a_clear_refusal(log, kinds, message):
    with pytest.raises(InputError, match=message):
        read(log, kinds)


def test_a_failure_log_taken_for_a_whole_fleet_is_flagged():
    table = read(f"serial,Ship date,Failure date\nB,{DAY},{DAY}\n", WITH_HOURS)
    assert "Every unit here has failed" in said(table)


def test_a_mapping_overrides_and_applies_only_where_its_header_is():
    mapping = {"failed": "when", "product": None, "serial": "Tag"}
    fleet = read(f"product,serial,delivered\nA,1,{DAY}\n", mapping=mapping)
    log = read(f"Tag,When,failed\n1,{DAY},\n", mapping=mapping)
    assert fleet.mapping == {"serial": "serial", "delivered": "delivered"}
    assert log.mapping == {"serial": "Tag", "failed": "When"}
    check_mapping_used([fleet, log], ReadOptions(mapping))
    with pytest.raises(InputError, match=r"no column “Tags” in log.csv. Did you mean “Tag”\?"):
        check_mapping_used([fleet, log], ReadOptions({"serial": "Tags"}))
    with pytest.raises(InputError, match="retired=When had no effect"):
        check_mapping_used([fleet, log], ReadOptions({"retired": "When"}))


def test_a_mapping_of_an_unknown_field_is_refused():
    with pytest.raises(InputError, match=r"no field “retierd”. Did you mean “retired”\?"):
        failures(f"failed\n{DAY}\n", mapping={"retierd": "failed"})


@pytest.mark.parametrize(
    ("headers", "cells", "remark"),
    [
        ("Failure 1,Failure 2", f"{DAY},{DAY}", "Failure 2: If this column records failures"),
        ("failures", "2", "failures: If this column records failures"),
        ("Status", "Scrapped", "Status: Units marked “Scrapped” count as still running"),
    ],
)
def test_an_unused_column_that_would_lower_mtbf_is_reported(headers, cells, remark):
    assert remark in said(read(f"serial,delivered,{headers}\nA,2024-01-01,{cells}\n", WITH_HOURS))
