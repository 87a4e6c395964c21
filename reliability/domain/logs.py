"""The four tables that field data arrive in."""

from dataclasses import replace

from reliability.domain import log_headers as called
from reliability.domain.tables import Field, TableKind

UNNAMED_PRODUCT = "Product"

_PRODUCT = Field("product", "text", "Product or model name", called.PRODUCT, loose=called.PRODUCT_LOOSE)
_SERIAL = Field("serial", "identifier", "Serial number", called.SERIAL, clues=("seri",))
_CUSTOMER = Field("customer", "text", "Customer or site", called.CUSTOMER, loose=called.CUSTOMER_LOOSE)
_BATCH = Field("batch", "identifier", "Production batch or lot", called.BATCH)

_DELIVERY_FIELDS = (
    _PRODUCT,
    _SERIAL,
    Field(
        "quantity",
        "count",
        "Units on this row (default 1)",
        called.QUANTITY_DELIVERED + called.QUANTITY,
        minimum=1,
        maximum=1e9,
        clues=called.QUANTITY_CLUES,
    ),
    Field(
        "delivered",
        "date",
        "Date of delivery",
        called.DELIVERED,
        loose=called.DELIVERED_LOOSE + called.ANY_DATE,
    ),
    Field("in_service", "date", "Date it started running", called.IN_SERVICE, loose=called.IN_SERVICE_LOOSE),
    Field(
        "retired",
        "date",
        "Date it left service",
        called.RETIRED,
        loose=called.RETIRED_LOOSE,
        clues=called.RETIRED_CLUES,
        blanks=called.STILL_RUNNING,
    ),
    Field(
        "hours_per_day",
        "number",
        "Running hours a day (default 24)",
        called.HOURS_PER_DAY,
        maximum=24,
        loose=called.HOURS_PER_DAY_LOOSE,
        clues=called.HOURS_PER_DAY_CLUES,
    ),
    Field(
        "hours", "number", "Hour meter total, per unit", called.METER + called.HOURS, loose=("total hours",)
    ),
    Field("hours_date", "date", "Date the meter was read", called.HOURS_DATE),
    _CUSTOMER,
    _BATCH,
)
_FAILED = Field("failed", "date", "Date of the failure", called.FAILED, clues=called.FAILED_CLUES)
_REFERENCE = Field("reference", "identifier", "Your own reference", called.REFERENCE)

# A lost failure flatters MTBF, so no unreadable detail sets one aside.
_FINDING_FIELDS = (
    Field("category", "text", "Failure category, or your own cause code", called.CATEGORY),
    Field("relevant", "yes_no", "Whether it counts against MTBF (yes or no)", called.RELEVANT, lenient=True),
    Field("description", "text", "What was found", called.DESCRIPTION, loose=called.DESCRIPTION_LOOSE),
    Field("part", "text", "The part that failed", called.PART, loose=called.PART_LOOSE),
    Field("mode", "text", "How it failed", called.MODE),
    Field("severity", "text", "How serious it was", called.SEVERITY),
    Field("repair_hours", "number", "Hours the repair took", called.REPAIR_HOURS, lenient=True),
    Field("returned", "date", "Date it was back in service", called.RETURNED, lenient=True),
)
_STARTED = ("delivered", "in_service", "hours")

DELIVERIES = TableKind("deliveries", "Deliveries", _DELIVERY_FIELDS, needs=(_STARTED,))

FAILURES = TableKind(
    "failures",
    "Failures",
    (
        _REFERENCE,
        _SERIAL,
        _PRODUCT,
        replace(_FAILED, loose=called.FAILED_LOOSE + called.ANY_DATE),
        Field(
            "quantity",
            "count",
            "Failures on this row (default 1)",
            called.QUANTITY_FAILED + called.QUANTITY,
            minimum=1,
            maximum=1e9,
            loose=("count", "units"),
            clues=called.QUANTITY_CLUES,
            lenient=True,
        ),
        *_FINDING_FIELDS,
        Field(
            "hours",
            "number",
            "Hour meter at the failure",
            called.HOURS_AT_FAILURE + called.METER + called.HOURS,
            lenient=True,
        ),
        _CUSTOMER,
        _BATCH,
    ),
    needs=(("failed",),),
)

COMBINED = TableKind(
    "combined",
    "Deliveries and failures in one sheet",
    (*_DELIVERY_FIELDS, replace(_FAILED, blanks=called.NOT_FAILED), _REFERENCE, *_FINDING_FIELDS),
    needs=(_STARTED,),
    marks=("failed",),
)

SERVICE = TableKind(
    "service",
    "Service summary",
    (
        replace(_PRODUCT, loose=("unit", "equipment", *called.PRODUCT_LOOSE)),
        _REFERENCE,
        Field("units", "count", "Units in service", called.UNITS_IN_SERVICE),
        Field(
            "hours",
            "number",
            "Operating hours of all those units together",
            called.TOTAL_HOURS + called.HOURS,
        ),
        Field(
            "failures",
            "count",
            "Relevant failures in those hours",
            called.FAILURE_COUNT,
            loose=("failed", "returns", "Fehler"),
        ),
        _CUSTOMER,
    ),
    needs=(("product",), ("hours",), ("failures",)),
)

LOG_KINDS = (DELIVERIES, FAILURES, COMBINED, SERVICE)
