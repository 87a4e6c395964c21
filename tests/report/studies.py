"""Synthetic studies that the report tests share."""

import re
from datetime import date, timedelta
from functools import cache
from io import BytesIO
from zipfile import ZipFile

from pypdf import PdfReader

from reliability.analysis.logs.files import load_logs
from reliability.analysis.review import decide, matching
from reliability.analysis.studies.saved import save_study
from reliability.domain.review import QueueFilter
from reliability.domain.study import Study
from tests.support import NEW_YEAR, csv

SUPPLY = "Zasilacz awaryjny wysokiej sprawności do szaf łączności kolejowej, wykonanie źródłowe ZŁ-4800"
CARD = "Κάρτα ελέγχου σηματοδότησης υψηλής διαθεσιμότητας για σιδηροδρομικούς σταθμούς"
FAN = "FAN_TRAY_ASSEMBLY_WITH_REDUNDANT_BEARINGS_AND_FILTER_REV_C_0000000000000000012"
OWN_CUSTOMER = "Przedsiębiorstwo Łączności Żeglugi Śródlądowej w Świnoujściu – Οργανισμός Λιμένος Δοκιμών"
CATEGORIES = ("No fault found", "Accidental damage", "Outside supplier's control", "Commissioning", "")


def block(system, required, installed, **more):
    return {"system": system, "required": required, "installed": installed, **more}


def awkward_logs(workspace=None):
    """500 exclusions, a fifth of them the customer's own, and some failures unreviewed or unmatched."""
    products = (SUPPLY, CARD, FAN)
    deliveries = ["product,serial,delivered,customer"] + [
        f'"{products[n % 3]}",SN-2020-{n:08},2020-01-01,{OWN_CUSTOMER if n % 5 == 0 else "Elsewhere"}'
        for n in range(600)
    ]
    found = "Zażółć gęślą jaźń: uszkodzenie złącza po burzy. Η βλάβη δεν επιβεβαιώθηκε στο εργαστήριο. "
    failures = ["reference,serial,failed,category,relevant,description"]
    for n in range(540):
        decision = f"{CATEGORIES[n // 7 % 5]},no" if n < 500 else "Part design," if n < 530 else ","
        day = date(2020, 2, 1) + timedelta(3 * n)
        failures.append(f"RMA-{n},SN-2020-{n:08},{day},{decision},{found * (1 + n % 3)}")
    failures.append("RMA-X,UNKNOWN-1,2023-05-05,,,")
    return load_logs(csv("\n".join(deliveries)), csv("\n".join(failures), "failures.csv"), into=workspace)


def awkward_study():
    """40 configurations of two kinds of system, with every option that a study has."""
    cabinet, desk = "Szafa łączności dalekosiężnej z pełnym wyposażeniem", "Κονσόλα χειριστή κέντρου ελέγχου"
    options = ({}, {"standby": True}, {"crews": 1}, {"common_cause": 0.02, "standby": True, "crews": 2})
    return Study.checked(
        name="Modernizacja łączności na odcinku Łódź–Świnoujście, część trzecia – Εκσυγχρονισμός "
        "τηλεπικοινωνιών και σηματοδότησης, τρίτο τμήμα, με όλες τις προαιρετικές επεκτάσεις",
        customer=OWN_CUSTOMER,
        target=0.999995,
        target_per="system",
        mttr_hours=36,
        systems={
            cabinet: {SUPPLY: 2, CARD: 3, FAN: 1},
            desk: {"Nowy sterownik": 1, SUPPLY: 1, "Οθόνη αφής": 2},
        },
        units={"Nowy sterownik": {"pool": [CARD, SUPPLY]}, "Οθόνη αφής": {"rate_per_million_hours": 2.5}},
        costs={"systems": {cabinet: 9100, desk: 4300}, "per_group": 700},
        configurations=[
            {
                "name": f"Wariant {n + 1}: rozwiązanie z rezerwą współdzieloną – λύση με κοινή εφεδρεία",
                "blocks": [
                    block(
                        cabinet,
                        12 // (1 + n % 3),
                        12 // (1 + n % 3) + n // 8,
                        count=1 + n % 3,
                        **options[n % 4],
                    ),
                    block(desk, 2, 2 + (n + 4) // 12),
                ],
            }
            for n in range(40)
        ],
    )


@cache
def pdf_pages(content):
    """Each page's text, on one line."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(content)).pages]


def pdf_text(content):
    return " ".join(pdf_pages(content))


def workbook_source(content):
    """Every part of a workbook as it is stored: cells, hidden or not, names and properties."""
    with ZipFile(BytesIO(content)) as parts:
        return " ".join(parts.read(name).decode() for name in parts.namelist())


# Everything of another customer's, and everything internal, that is planted in `two_customers`.
SECRETS = (
    *("Zephyr", "ZX-9001", "ZX-9002", "ZX-9999", "RMA-77", "basement", "lorry", "secret.csv", "Tender"),
    *("4321", "4,321", "8642", "8,642", "£275", "bargain", "Quarry", "resold"),
)
OWN_DELIVERIES = """
    product,serial,delivered,customer
    Pump,AB-1001,2020-01-01,Aster Works
    Pump,AB-1002,2020-01-01,aster works
    Pump,AB-1003,2020-01-01,Aster Works
    Pump,ZX-9001,2020-01-01,Zephyr Mining Ltd
    Pump,ZX-9002,2020-01-01,Zephyr Mining Ltd
    Valve for Zephyr Mining,ZX-9003,2020-01-01,Zephyr Mining Ltd
    Pump,ZX-9004,at Zephyr,Zephyr Mining Ltd
"""
OWN_FAILURES = """
    reference,serial,product,failed,category,description,repair_hours,customer
    RMA-11,AB-1001,,2024-03-05,Accidental damage,Cracked like ZX-9001 at ZEPHYR MINING; repair £275,10,
    RMA-12,AB-1002,,2024-11-20,Part design,Seal leaked,30,
    RMA-771,ZX-9001,,2024-04-06,No fault found,Found in their basement,5,
    RMA-772,ZX-9002,,2024-05-07,Zephyr's own code,Found in their basement,5,
    RMA-773,ZX-9999,Pump,2024-06-08,Part design,Found in their basement,5,
    RMA-774,AB-1003,,2024-12-09,Adjustment,This one was resold,2,Zephyr Mining Ltd
"""


def two_customers(workspace):
    """Loads a fleet in which Zephyr Mining turns up wherever text can, and returns Aster Works' study."""
    load_logs(csv(OWN_DELIVERIES, "Zephyr secret.csv"), csv(OWN_FAILURES, "secret.csv"), into=workspace)
    decide_on(workspace, "RMA-772", "Accidental damage", "Their lorry hit it")
    study = Study.checked(
        name="Pumps, as for Zephyr Mining",
        customer="Aster Works",
        target=0.9999,
        mttr_hours=24,
        systems={"Skid": {"Pump": 1, "Valve for Zephyr Mining": 1, "Motor": 1}},
        units={"Motor": {"rate_per_million_hours": 3, "note": "A bargain"}},
        costs={"systems": {"Skid": 4321}},
        configurations=[
            {"name": "Single", "blocks": [block("Skid", 1, 1)]},
            {"name": "The Quarry Group layout", "blocks": [block("Skid", 1, 2)]},
        ],
    )
    save_study(workspace, study)
    save_study(workspace, study.changed(name="Tender", customer="Quarry Group"))
    return study


def decide_on(workspace, reference, category, reason=""):
    decide(
        workspace, matching(workspace, QueueFilter(NEW_YEAR, search=reference)).selection, category, reason
    )


def leaks(text):
    """The secrets in some text. A figure counts only as a whole, not as some digits of a longer one."""
    patterns = {
        each: rf"(?<![\w.,]){each}(?!\d)" if each[0].isdigit() else re.escape(each) for each in SECRETS
    }
    return [secret for secret, pattern in patterns.items() if re.search(pattern, text, re.IGNORECASE)]
