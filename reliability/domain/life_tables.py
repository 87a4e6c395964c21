"""Life data that arrive already worked out: a table of ages, or a Nevada chart."""

from reliability.domain.categories import spelling_key
from reliability.domain.tables import Field, TableKind


def _words(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in text.split(","))


# A header that names the unit of age.
AGE_UNITS = _words(
    """hours, days, weeks, months, years, cycles, miles, km, kilometres, Stunden, Tage, Monate, Zyklen,
    heures, jours, horas, días, meses, ciclos"""
)

AGE = Field(
    "age",
    "number",
    "Age at failure, or so far, in any one unit",
    _words(
        """time, life, lifetime, time to failure, ttf, failure time, operating hours, running hours,
        age hours, age days, time in service, state end time, duration, mileage, Alter, Lebensdauer,
        Laufzeit, Betriebsstunden, Zeit, âge, durée, durée de vie, temps, edad, tiempo, vida"""
    )
    + AGE_UNITS,
)
STATUS = Field(
    "status",
    "text",
    "Failed or running",
    _words(
        """state, event, failed, failure, outcome, result, f/s, f or s, state f or s, condition, censored,
        suspended, censoring, running, Zustand, Ausfall, ausgefallen, Ereignis, état, statut, défaillance,
        estado, fallo, evento"""
    ),
)

AGES = TableKind(
    "ages",
    "Ages",
    (
        AGE,
        STATUS,
        Field(
            "quantity",
            "count",
            "Units on this row (default 1)",
            _words(
                """count, qty, number, n, units, frequency, freq, number in state, number of units, Anzahl,
                Menge, quantité, nombre, effectif, cantidad"""
            ),
        ),
        Field(
            "entry_age",
            "number",
            "Age when the watch began, if not from new",
            _words("entry, age at entry, start age, Eintrittsalter, âge d'entrée, edad de entrada"),
        ),
        Field(
            "last_working",
            "number",
            "For a failure found at an inspection, the age when it was last seen working",
            _words(
                "last inspected, last seen working, zuletzt intakt, dernière inspection, última inspección"
            ),
        ),
        Field(
            "mode",
            "text",
            "How it failed",
            _words("failure mode, Ausfallart, Fehlerart, mode de défaillance, modo de fallo"),
        ),
    ),
    needs=(("age",), ("status",)),
)

NEVADA = TableKind(
    "nevada",
    "Nevada chart",
    (
        Field(
            "period",
            "identifier",
            "The shipment period's name",
            _words(
                """month, quarter, week, year, ship month, shipment month, month shipped, shipment period,
                ship period, ship date, date, cohort, Monat, Liefermonat, Quartal, mois, période, trimestre,
                mes, periodo"""
            ),
        ),
        Field(
            "shipped",
            "count",
            "Units shipped. Add a column to its right for each later period's returns",
            _words(
                """quantity, qty, units, units shipped, quantity shipped, qty shipped, shipments, sold,
                sales, units sold, delivered, produced, volume, geliefert, ausgeliefert, Menge, Stückzahl,
                expédiés, livrés, quantité, enviados, vendidos, cantidad"""
            ),
        ),
    ),
    needs=(("shipped",),),
)

LIFE_KINDS = (AGES, NEVADA)

_FAILED = _words(
    """failed, fail, failure, fails, f, event, dead, died, broken, defective, faulty, returned, exact,
    uncensored, ausgefallen, Ausfall, defekt, défaillant, défaillance, panne, en panne, fallado, fallo,
    falla, averiado"""
)
_RUNNING = _words(
    """running, censored, right censored, suspended, suspension, s, c, ok, good, working, operating,
    survived, surviving, survivor, alive, in service, still running, not failed, unfailed, no failure,
    läuft, intakt, in Betrieb, zensiert, en service, en marche, censuré, suspendu, funcionando, en servicio,
    censurado, suspendido"""
)
_YES = _words("1, yes, y, true, ja, wahr, oui, vrai, sí, si, verdadero")
_NO = _words("0, no, n, false, nein, falsch, non, faux, falso")
_SAYS_FAILED = {spelling_key(word): word in _FAILED for word in (*_FAILED, *_RUNNING)}


def yes_means_failed(header: str) -> bool | None:
    """What 1 or yes means under this header. Programs disagree about a column called “censoring”."""
    key = spelling_key(header)
    return _SAYS_FAILED.get(key, None if key.startswith("cens") else True)


def has_failed(status: str, header: str) -> bool | None:
    """Whether a status says that the unit failed, or ``None`` where it isn't understood."""
    answer = status.lower().removesuffix(".0")
    if answer not in _YES and answer not in _NO:
        return _SAYS_FAILED.get(spelling_key(status))
    meaning = yes_means_failed(header)
    return None if meaning is None else meaning == (answer in _YES)
