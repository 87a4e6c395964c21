"""The columns of an FMECA worksheet, and the headers under which they turn up in people's files."""

from reliability.domain.worksheets import SOURCE_COLUMNS, Column, ColumnType, table_kind


def _column(
    name: str, label: str, type: ColumnType, width: int, meaning: str, synonyms: str = "", loose: str = ""
) -> Column:
    return Column(name, label, type, meaning, _listed(synonyms), width, _listed(loose))


def _listed(headers: str) -> tuple[str, ...]:
    return tuple(filter(None, headers.split("; ")))


def _after(rank: str, short: str) -> Column:
    forms = (
        "new {}",
        "revised {}",
        "residual {}",
        "{} revised",
        "{} after",
        "{} after action",
        "action results {}",
    )
    synonyms = "; ".join(form.format(name) for form in forms for name in (rank, short, rank[0]))
    meaning = f"The {rank} rank once the action is done. Empty if the action doesn't change it"
    return _column(f"{rank}_after", f"{rank.capitalize()} after", "rank", 11, meaning, synonyms)


# fmt: off
FMECA_COLUMNS = (
    _column("system", "System", "text", 20, "Where the item sits, level by level: Power > Cooling",
            "subsystem; assembly; hierarchy; module; Baugruppe; Teilsystem; système; sous-système; sistema; "
            "subsistema"),
    _column("item", "Item", "text", 20, "The part, unit or process step that fails",
            "component; comp.; part; part name; item name; component name; item / function; item/functional "
            "identification; process step; process step / input; process step / function; process function; "
            "process; unit; element; equipment; Bauteil; Komponente; Systemelement; composant; élément; "
            "componente; elemento"),
    _column("reference", "Reference", "text", 11, "Your own reference, such as a drawing or tag number",
            "ref; ref. no; id; item no; item number; tag; no.; FMEA id; designator; Nr.; repère; referencia"),
    _column("function", "Function", "text", 24, "What the item is there to do",
            "functions; item function; requirement; requirements; Funktion; fonction; función"),
    _column("operational_mode", "Operational mode", "text", 13, "Such as running, standby or idle",
            "operating mode; mission phase; Betriebsart; mode de fonctionnement; modo de operación"),
    _column("mode", "Failure mode", "text", 22, "How it fails, as seen from outside",
            "potential failure mode; potential failure modes; failure modes; mode of failure; fault mode; "
            "failure; Fehlerart; möglicher Fehler; Ausfallart; mode de défaillance; modo de fallo; "
            "modo de falla"),
    _column("cause", "Cause", "text", 26, "The cause or mechanism, such as corrosion or fatigue",
            "causes; failure cause; failure causes; potential cause; potential causes; root cause; "
            "potential cause of failure; potential causes of failure; failure cause or mechanism; "
            "potential cause(s) / mechanism(s) of failure; mechanism; Fehlerursache; Ursache; causa"),
    _column("local_effect", "Local effect", "text", 26, "What it does to the subsystem around it",
            "local effects; on the subsystem; effect on the subsystem; effects on other components; "
            "lokale Auswirkung; effet local; efecto local"),
    _column("system_effect", "System effect", "text", 26, "What it does to the whole system and its user",
            "effect; effects; end effect; end effects; global effect; global effects; failure effect; "
            "failure effects; potential effect; potential effects; potential failure effect; "
            "potential failure effects; potential effect of failure; potential effects of failure; "
            "effect of failure; potential effect(s) of failure; on the system function; "
            "effects on whole system; Fehlerfolge; Auswirkung; effet; efecto"),
    _column("failure_class", "Failure class", "text", 12,
            "Critical: a main function stops at once. Degraded: it works partly. Incipient: it still works, "
            "but will fail if left"),
    _column("detection_method", "How detected", "text", 22, "The test, alarm or sign that reveals it",
            "detection method; failure detection method; detection of failure; detection controls; controls; "
            "current controls; current design controls; current process controls; "
            "current design controls detection; current process controls detection; Entdeckungsmaßnahme; "
            "current controls detection; moyen de détection; método de detección"),
    _column("provisions", "Safeguards", "text", 22, "What already prevents it or limits the harm",
            "compensating provisions; prevention controls; current controls prevention; mitigation; "
            "current design controls prevention; current process controls prevention; Vermeidungsmaßnahme"),
    _column("severity", "Severity", "rank", 9, "S: how bad the worst realistic effect on the system is",
            "S; sev; severity rank; severity ranking; severity rating; severity class; severity category; "
            "consequence; consequence category; Bedeutung; B; gravité; G; severidad; gravedad"),
    _column("occurrence", "Occurrence", "rank", 11, "O: how likely this mode is",
            "O; occ; occur; occurence; occurrence rank; occurrence ranking; occurrence rating; likelihood; "
            "failure likelihood; probability; prob; P; frequency; Auftreten; A; fréquence; F; ocurrencia"),
    _column("detection", "Detection", "rank", 10, "D: how likely it is to get past your checks unnoticed",
            "D; det; detec; detect; detectability; detection rank; detection ranking; detection rating; "
            "Entdeckung; E; détection; detección"),
    _column("rate_per_million_hours", "Rate per million hours", "number", 13,
            "The whole item's failures per million hours (λ)",
            "failure rate per million hours; failures per million hours; fpmh",
            loose="failure rate; rate; FIT; lambda; λ; λp; Ausfallrate; taux de défaillance; tasa de fallos"),
    _column("mode_ratio", "Mode ratio", "share", 9,
            "α: this mode's share of the item's failures, from 0 to 1. Empty if the rate is the mode's own",
            "failure mode ratio; alpha; α; mode share; mode distribution; Ausfallanteil"),
    _column("effect_probability", "Effect probability", "share", 11,
            "β: the chance that the mode leads to the stated effect, from 0 to 1. Empty counts as 1",
            "failure effect probability; beta; β; probability of loss; prob. of loss; loss probability; "
            "conditional probability"),
    _column("mission_hours", "Mission hours", "number", 10,
            "t: operating hours in a mission. Empty takes the worksheet's",
            "mission time; operating time; operating hours; t; Betriebszeit; durée de mission"),
    _column("action", "Action", "text", 28,
            "What will reduce the risk: a design change, a safety or warning device, a procedure or training",
            "actions; corrective action; corrective actions; recommended action; recommended actions; "
            "action recommended; actions recommended; risk reducing measures; Maßnahme; empfohlene Maßnahme; "
            "action corrective; acción; acción correctiva"),
    _column("owner", "Owner", "text", 14, "Who is responsible for the action",
            "responsible; responsibility; resp; action owner; responsibility & target completion date; "
            "responsibility and target completion date; Verantwortlich; responsable"),
    _column("due", "Due", "date", 12, "When the action is to be done by",
            "due date; target date; target completion date; deadline; Termin; échéance; fecha límite"),
    _column("status", "Status", "text", 12, "Open, In progress, Done or Cancelled",
            "action status; statut; estado"),
    _column("action_taken", "Action taken", "text", 26, "What was done, and what it showed",
            "actions taken; getroffene Maßnahme; action réalisée; acción tomada"),
    _after("severity", "sev"),
    _after("occurrence", "occ"),
    _after("detection", "det"),
    _column("comments", "Comments", "text", 26, "Anything else worth recording",
            "comment; remarks; notes; Bemerkung; remarques; observaciones"),
    *SOURCE_COLUMNS,
)

# Worked out by fieldrel, so a file's own figures in them are not kept.
FMECA_RESULTS = (
    _column("rpn", "RPN", "number", 7, "Risk priority number: severity × occurrence × detection",
            "risk priority number; RPZ; IPR; NPR"),
    _column("zone", "Risk today", "text", 15,
            "Its zone in the risk matrix today. ALARP: reduce it as far as is reasonably practicable"),
    _column("suggested_occurrence", "Suggested occurrence", "text", 11,
            "The occurrence rank that the rate and mode ratio point to"),
    _column("criticality", "Mode criticality", "number", 11,
            "Cm = β × α × λ × t: how often the effect is expected in one mission (MIL-STD-1629A)"),
    _column("rpn_after", "RPN after", "number", 8, "The RPN once the action is done",
            "new RPN; revised RPN; residual RPN; RPN 2"),
    _column("reduction", "RPN reduction", "share", 10, "How much of the RPN the action removes"),
)

_BY_NAME = {column.name: column for column in (*FMECA_COLUMNS, *FMECA_RESULTS)}
_RESULTS_AFTER = {
    "detection": ("rpn", "zone"),
    "mission_hours": ("suggested_occurrence", "criticality"),
    "detection_after": ("rpn_after", "reduction"),
}
# fmt: on


def fmeca_columns(*names: str) -> tuple[Column, ...]:
    """The columns with these names, or all of them with each result after what it follows from."""
    names = names or tuple(
        name for column in FMECA_COLUMNS for name in (column.name, *_RESULTS_AFTER.get(column.name, ()))
    )
    return tuple(_BY_NAME[name] for name in names)


# A row that continues the one above has no item, and if it adds a cause or an effect, no mode either.
FMECA_SHEET = table_kind(
    "fmeca",
    "FMECA sheet",
    FMECA_COLUMNS,
    any_of=("item", "mode", "cause", "local_effect", "system_effect"),
    headers=("item", "mode"),
)
