"""The four tables that field data arrive in."""

from reliability.domain.tables import Field, TableKind

UNNAMED_PRODUCT = "Product"

_PRODUCT = Field("product", "text", "Product or model name", ("model", "product name", "type"))
_SERIAL = Field("serial", "identifier", "Serial number", ("s/n", "serial number", "serial no."))
_CUSTOMER = Field("customer", "text", "Customer or site", ("client", "customer name"))
_BATCH = Field("batch", "identifier", "Production batch or lot", ("lot",))

_DELIVERY_FIELDS = (
    _PRODUCT,
    _SERIAL,
    Field("quantity", "count", "Units on this row (default 1)", ("qty",), minimum=1),
    Field("delivered", "date", "Date of delivery", ("ship date", "delivery date", "shipped")),
    Field("in_service", "date", "Date it started running", ("installed", "min date")),
    Field("retired", "date", "Date it left service", ("decommissioned", "max date")),
    Field("hours_per_day", "number", "Running hours a day (default 24)", ("duty",), maximum=24),
    Field("hours", "number", "Hour meter total, per unit", ("operating hours",)),
    Field("hours_date", "date", "Date the meter was read"),
    _CUSTOMER,
    _BATCH,
)
_FAILED = Field("failed", "date", "Date of the failure", ("failure date", "first fail"))
_REFERENCE = Field("reference", "identifier", "Your own reference", ("rma no.", "rma"))
_FINDING_FIELDS = (
    Field("category", "text", "Failure category, or your own cause code", ("cause",)),
    Field("relevant", "yes_no", "Whether it counts against MTBF (yes or no)"),
    Field("description", "text", "What was found", ("fault description",)),
    Field("part", "text", "The part that failed", ("component",)),
    Field("mode", "text", "How it failed", ("failure mode",)),
    Field("severity", "text", "How serious it was"),
    Field("repair_hours", "number", "Hours the repair took", ("repair time",)),
    Field("returned", "date", "Date it was back in service", ("back in service",)),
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
        _FAILED,
        Field("quantity", "count", "Failures on this row (default 1)", ("qty",), minimum=1),
        *_FINDING_FIELDS,
        Field("hours", "number", "Hour meter at the failure", ("operating hours",)),
        _CUSTOMER,
        _BATCH,
    ),
    needs=(("failed",), ("serial", "product")),
)

COMBINED = TableKind(
    "combined",
    "Deliveries and failures in one sheet",
    (*_DELIVERY_FIELDS, _FAILED, _REFERENCE, *_FINDING_FIELDS),
    needs=(_STARTED,),
)

SERVICE = TableKind(
    "service",
    "Service summary",
    (
        _PRODUCT,
        _REFERENCE,
        Field("units", "count", "Units in service", ("number in service",)),
        Field("hours", "number", "Operating hours of all those units together", ("operating hours",)),
        Field("failures", "count", "Relevant failures in those hours", ("number of failures",)),
        _CUSTOMER,
    ),
    needs=(("product",), ("hours",), ("failures",)),
)

LOG_KINDS = (DELIVERIES, FAILURES, COMBINED, SERVICE)
