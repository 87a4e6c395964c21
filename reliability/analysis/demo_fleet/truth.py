"""What is true of the synthetic fleet: its products, how they fail, and what else comes back."""

from dataclasses import dataclass

from reliability.domain.settings import ProductSettings

POWER_SUPPLY = "PS-480 power supply"
CONTROLLER = "CT-200 controller"
INTERFACE_CARD = "IO-16 interface card"
FAN_TRAY = "FT-12 fan tray"
RECEIVER = "RX-9 receiver"

CUSTOMER_SHARES = {"Metro Rail": 4, "Harbour Authority": 3, "Water Utility": 2, "Regional Airport": 1}


@dataclass(frozen=True)
class Finding:
    """What the workshop writes down. ``modes`` are one mode in different technicians' words.

    ``cause_code`` is the company's own, written on a return that nobody has given a category yet.
    """

    category: str
    part: str
    modes: tuple[str, ...]
    descriptions: tuple[str, ...]
    share: int = 1
    cause_code: str = ""


@dataclass(frozen=True)
class Product:
    """``findings`` share the failures that come at the constant rate 1/``mtbf_hours``."""

    name: str
    units: int
    mtbf_hours: float
    findings: tuple[Finding, ...] = ()

    @property
    def prefix(self) -> str:
        return self.name[:2]


@dataclass(frozen=True)
class Weakness:
    """A second way to fail, at a Weibull age, that ``share`` of the units concerned have."""

    finding: Finding
    shape: float
    scale_hours: float
    share: float = 1


DRY_JOINT = Finding(
    "Equipment assembly",
    "Solder joint",
    ("Open circuit", "open", "O/C", "Cracked"),
    ("Dry joint at the output terminal", "Cracked solder under the connector", "Cold solder joint, reflowed"),
    share=2,
    cause_code="WKM",
)
CONNECTOR = Finding(
    "Part assembly",
    "Connector",
    ("Open circuit", "High resistance", "open cct"),
    ("Bad crimp in the bought-in connector", "Pin not plated, supplier defect", "Contact burnt"),
)
INTERMITTENT = Finding(
    "Intermittent",
    "Processor board",
    ("Intermittent",),
    ("Intermittent watchdog reset", "Stops for a minute, then recovers by itself"),
    share=2,
)
REPEAT_INTERMITTENT = Finding(
    "Repeat intermittent", "Processor board", ("Intermittent",), ("Intermittent reset again",)
)

PRODUCTS = (
    Product(
        POWER_SUPPLY,
        1200,
        350_000,
        (
            Finding(
                "Part design",
                "Power MOSFET",
                ("Short circuit", "shorted", "S/C", "Short", "Open circuit"),
                ("Switching transistor underrated for the inrush", "No output; MOSFET overstressed"),
                share=4,
            ),
            Finding(
                "Unconfirmed random",
                "Electrolytic capacitor",
                ("Short circuit", "Capacitance loss", "open"),
                ("Output ripple high, cause unknown", "No output. No sign of lightning; cause not known"),
                share=2,
            ),
            Finding(
                "Unconfirmed random",
                "Optocoupler",
                ("Drift", "drifted", "Out of tolerance"),
                ("Output voltage low", "Regulation lost, still under investigation"),
                share=2,
            ),
            DRY_JOINT,
        ),
    ),
    Product(
        CONTROLLER,
        600,
        200_000,
        (
            Finding(
                "Equipment design",
                "Flash memory",
                ("Data corruption", "corrupt", "Corrupted"),
                ("Firmware bug corrupts settings on a slow power-down", "Will not boot; design fault"),
                share=3,
            ),
            Finding(
                "Unconfirmed random",
                "Crystal oscillator",
                ("No output", "no o/p", "Drift"),
                ("Clock stopped, cause unknown", "Loses time"),
                share=2,
            ),
            INTERMITTENT,
            CONNECTOR,
            DRY_JOINT,
        ),
    ),
    Product(
        INTERFACE_CARD,
        1200,
        500_000,
        (
            Finding(
                "Part design",
                "Relay",
                ("Contacts welded", "welded", "Stuck closed", "Coil open", "High resistance"),
                ("Relay underrated for the load", "Output channel will not switch"),
                share=4,
            ),
            Finding(
                "Unconfirmed random",
                "Optocoupler",
                ("Open circuit", "O/C", "Drift"),
                ("Input channel dead, cause unknown", "One input reads low"),
                share=2,
            ),
            CONNECTOR,
            DRY_JOINT,
        ),
    ),
    Product(FAN_TRAY, 500, 2_000_000, (CONNECTOR,)),
    Product(RECEIVER, 150, float("inf")),
)

BAD_BATCH = "PS-07"
BAD_CAPACITORS = Weakness(
    Finding(
        "Part assembly",
        "Electrolytic capacitor",
        ("Leaking", "leaked", "Electrolyte leak", "Leaking", "Short circuit", "Bulged"),
        ("Output capacitor vented, supplier defect", "Capacitor seal badly made", "Bad batch of capacitors"),
    ),
    shape=0.8,
    scale_hours=2000,
    share=0.35,
)
FAN_LIFE_HOURS = 22_000
WORN_BEARINGS = Weakness(
    Finding(
        "Premature wear-out",
        "Fan bearing",
        ("Worn", "worn out", "Bearing worn", "Seized", "seized up", "Noisy"),
        ("Fan alarm; bearing worn", "Fan seized", "Grinding noise, bearing dry and worn"),
    ),
    shape=3.5,
    scale_hours=30_000,
)

NO_FAULT = Finding(
    "No fault found",
    "",
    ("",),
    ("No fault found", "Tested OK after a 48 h soak", "NFF, sent back", "Passed all tests on the bench"),
    cause_code="RTS",
)
DEAD_ON_ARRIVAL = Finding(
    "Commissioning", "", ("",), ("Dead at first switch-on", "Failed its site acceptance test")
)
DROPPED = Finding(
    "Accidental damage",
    "Enclosure",
    ("Cracked", "Bent"),
    ("Dropped from the rack during a move", "Crushed by a forklift", "Case cracked, dropped on site"),
)
# By its place among the ten damaged returns, each that is a vandalised power supply, and whose it is.
VANDALISED_AT = {1: "Metro Rail", 3: "Harbour Authority", 7: "Metro Rail"}
VANDALISED = Finding(
    "Outside supplier's control",
    "Enclosure",
    ("Cracked", "Bent"),
    ("Vandalised on site", "Cabinet forced open by vandals", "Case smashed in a break-in; vandalism"),
)
LIGHTNING = Finding(
    "Outside supplier's control",
    "Varistor",
    ("Burnt", "burned out"),
    ("Lightning strike on the quay", "Input burnt after the thunderstorm", "Dead after the storm"),
)

DEMO_SETTINGS = {FAN_TRAY: ProductSettings(life_limit_hours=FAN_LIFE_HOURS)}
