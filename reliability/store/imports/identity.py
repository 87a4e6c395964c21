"""When a row of a file is a row that is already stored.

Each log has rules, tried in order on the rows that are still unpaired. The rules see names in lower case,
and only the columns that both sides have, so a column more or fewer makes no row new. Besides the fields:

``everything``  all fields and other columns
``others``      the columns that no field took
``dated``       the day of delivery or failure
``began``, ``ended``    a delivery's span, even where only one side has such a column
"""

from dataclasses import dataclass
from typing import Literal

from reliability.store.imports.logs import DELIVERY_LOG, FAILURE_LOG, SERVICE_LOG

# sure      the same row
# likely    taken for the same row, unless the user says otherwise
# doubtful  as likely in a file that is seen to repeat the stored row's own file; elsewhere the user is asked
# faint     as likely in such a file; elsewhere a new row
Certainty = Literal["sure", "likely", "doubtful", "faint"]


@dataclass(frozen=True)
class Rule:
    """Among the rows that pass ``among`` and share ``key``, the first pairs with the first, and so on.

    So two identical rows stay two. A pair of new row ``n`` and old row ``o`` must also pass ``provided``.
    With ``unique``, a key that is repeated on either side proves nothing.
    """

    certainty: Certainty
    key: str
    among: str = "true"
    provided: str = "true"
    unique: bool = False
    order: str = "source_row"


def _agree(*columns: str) -> str:
    return " AND ".join(f"coalesce(n.{column} = o.{column}, true)" for column in columns)


_UNIT = "serial IS NOT NULL"
_LOT = "serial IS NULL"
_REFERENCED = "reference IS NOT NULL"
_SPELLS_OVERLAP = "coalesce(n.began < o.ended, true) AND coalesce(o.began < n.ended, true)"
_SAME_SPELL = f"{_SPELLS_OVERLAP} AND coalesce(n.began < o.began + INTERVAL 2 MONTH, true)"
_WITHOUT_ZEROS = "ltrim(serial, '0')"

_DELIVERIES = (
    Rule("sure", "everything"),
    Rule("sure", "product, serial, dated", _UNIT),
    Rule("sure", "product, serial, in_service", f"{_UNIT} AND in_service IS NOT NULL"),
    Rule("sure", "product, dated, quantity, customer, batch, others", f"{_LOT} AND dated IS NOT NULL"),
    # A corrected date. A serial that goes out again after its retirement, or much later, is a second spell.
    Rule("likely", "product, serial", _UNIT, f"{_SAME_SPELL} AND {_agree('customer')}", order="began DESC"),
    Rule("likely", f"product, {_WITHOUT_ZEROS}, dated", _UNIT),
    Rule("faint", "product, serial", _UNIT, _SPELLS_OVERLAP, order="began DESC"),
    # A lot that was kept only for the failure on its row, now with its delivery corrected.
    Rule("likely", "source_row, product", _LOT, "coalesce(o.dated, o.began) IS NULL AND o.hours IS NULL"),
    # A renamed product, or another product that is numbered the same way.
    Rule("doubtful", "serial, dated", _UNIT),
    Rule("doubtful", "product, dated, customer, batch", _LOT),
    Rule("doubtful", "product, dated", _LOT),
    Rule("doubtful", "dated, quantity, customer, batch", f"{_LOT} AND dated IS NOT NULL"),
    # A corrected serial, or a lot's corrected date, on the same line of the sheet.
    Rule("faint", "source_row, product, dated, quantity, customer, batch"),
    Rule("faint", "source_row, product, quantity, customer, batch", _LOT),
)

# A serial alone never pairs two failures: a unit can fail twice, and a lost failure flatters MTBF.
_FAILURES = (
    Rule("sure", "everything", "coalesce(reference, serial, product) IS NOT NULL"),
    Rule("sure", "reference, serial, dated", _REFERENCED, _agree("product")),
    Rule("sure", "serial, dated", _UNIT, _agree("reference", "product")),
    Rule("likely", "reference, serial", f"{_REFERENCED} AND {_UNIT}", unique=True),
    Rule("likely", "reference, dated", _REFERENCED, unique=True),
    Rule("likely", f"{_WITHOUT_ZEROS}, dated", _UNIT, _agree("reference", "product")),
    # References may start again each year.
    Rule("doubtful", "reference, product", _REFERENCED, _agree("serial"), unique=True),
    Rule("doubtful", "serial, dated", _UNIT),
    Rule("doubtful", "product, dated, description", provided=_agree("reference", "serial")),
    Rule("doubtful", "product, dated", provided=_agree("reference", "serial")),
    Rule("faint", "reference", _REFERENCED, unique=True),
    # A corrected date on the same line. On a unit's own row, a new date may as well be its next failure.
    Rule(
        "faint",
        "source_row, reference, serial, product, description, part, mode, others",
        "NOT on_own_row",
        "abs(n.dated - o.dated) <= 31",
    ),
)

# Nothing is sure here: the same figures may be the same totals again, or another month's.
_SERVICE = (
    Rule("likely", "everything"),
    Rule("likely", "product, reference, customer, units, others"),
    Rule("likely", "product, reference, customer, others"),
    Rule("doubtful", "product, reference, customer"),
    Rule("doubtful", "product, reference"),
)

RULES = {DELIVERY_LOG: _DELIVERIES, FAILURE_LOG: _FAILURES, SERVICE_LOG: _SERVICE}

# The file of an undone import, imported again, though perhaps read in another way.
SAME_LINE = Rule("sure", "source_row", provided="o.same_file")
