"""What people call the columns of their logs, in English, German, French and Spanish.

Case, accents, punctuation, word order, small words and the spelling of "number" don't matter when
headers are matched, so each wording is listed once. The better wording comes first.
"""


def _listed(text: str) -> tuple[str, ...]:
    return tuple(" ".join(name.split()) for name in text.split(","))


def _dated(text: str, *others: str) -> tuple[str, ...]:
    """Each event by itself, and as a date in each language."""
    forms = ("{}", "{} date", "{} date time", "{} datum", "{}sdatum", "{} fecha")
    return (*(form.format(event) for event in _listed(text) for form in forms), *others)


def _numbered(text: str) -> tuple[str, ...]:
    return tuple(form.format(name) for name in _listed(text) for form in ("{}", "{} no", "{} id", "{} code"))


PRODUCT = _numbered(
    """product name, product, model, model name, product model, product type, unit type, equipment type,
    device type, machine type, Produkt, Produktname, Modell, Gerätetyp, produit, nom du produit, modèle,
    producto, nombre del producto, modelo"""
)
PRODUCT_LOOSE = _numbered(
    """type, Typ, tipo, item, article, Artikel, artículo, SKU, material, part no, P/N, Teilenummer,
    Sachnummer, product description, item description, Artikelbezeichnung, product family"""
)
SERIAL = _listed(
    """serial no, S/N, ser no, serial id, unit serial, unit serial no, unit S/N, product serial no,
    device serial no, Seriennummer, Serialnummer, Fabriknummer, Gerätenummer, no de série, série, N/S,
    asset, asset no, asset id, asset tag, unit no, unit id, equipment no, equipment id, device id,
    machine no, machine id, VIN, IMEI"""
)
CUSTOMER = _listed(
    """customer name, client, client name, Kunde, Kundenname, nom du client, cliente, nombre del cliente,
    end customer, end user, sold to, customer no, customer id, Kundennummer"""
)
CUSTOMER_LOOSE = _listed("site, ship to, account, Standort")
BATCH = _numbered("batch, lot, production batch, production lot, Charge, Chargen, Los, lote")

QUANTITY = _listed("qty, Menge, Anzahl, Stückzahl, Stück, quantité, qté, cantidad, cant, pcs, pieces, no off")
QUANTITY_DELIVERED = _listed(
    """qty shipped, quantity shipped, ship qty, qty delivered, quantity delivered, delivery qty, qty sold,
    quantity sold, units shipped, units delivered, units sold, Liefermenge, quantité livrée,
    cantidad entregada, units, no of units, unit count, unités, unidades"""
)
QUANTITY_FAILED = _listed(
    """qty failed, quantity failed, units failed, no of failures, failures, failure count, qty returned,
    quantity returned, return qty, Anzahl Ausfälle, nombre de pannes, no de fallos"""
)
QUANTITY_CLUES = _listed("qty, quantit, menge, anzahl, cantidad")

DELIVERED = _dated(
    """delivered, delivery, actual delivery, ship, shipped, shipping, shipment, actual ship, dispatch,
    dispatched, despatch, despatched, Liefer, Lieferung, geliefert, Auslieferung, ausgeliefert, Versand,
    livraison, livré, expédition, expédié, entrega, entregado, envío, enviado, expedición"""
)
DELIVERED_LOOSE = _dated("sold, sale, sales, invoice, invoiced, Verkauf, Rechnung, vente, venta")
IN_SERVICE = _dated(
    """in service, in service since, put into service, entered service, service start, start of service,
    commissioned, commissioning, installed, install, installation, go live, Inbetriebnahme, in Betrieb seit,
    Einbau, mise en service, mis en service, puesta en servicio, puesta en marcha, instalación, instalado""",
    "min date",
)
IN_SERVICE_LOOSE = _dated("start, started, start up, first seen, Beginn, début, inicio, alta")
RETIRED = _dated(
    """retired, retirement, decommissioned, decommissioning, removed, removal, removed from service,
    withdrawn, scrapped, scrap, disposed, disposal, end of service, service end, Außerbetriebnahme,
    Stilllegung, stillgelegt, ausgemustert, Verschrottung, verschrottet, retrait, retiré, mise hors service,
    fin de service, mise au rebut, retirada, retirado, retiro, baja, fin de servicio""",
    "max date",
)
RETIRED_LOOSE = _dated(
    "out of service, außer Betrieb, hors service, fuera de servicio, end, last seen, Ende, fin"
)
RETIRED_CLUES = _listed("retir, decommis, remov, scrap, withdr, dispos, stillg, stilll, rebut, baja")
OUT_OF_SERVICE = _listed(
    """retired, scrapped, decommissioned, withdrawn, disposed, out of service, verschrottet, stillgelegt,
    außer Betrieb, hors service, retiré, retirado, fuera de servicio"""
)
STILL_RUNNING = _listed(
    """current, in service, still in service, in use, active, running, still running, operating, operational,
    in operation, ongoing, present, to date, now, open, no, none, never, false, not retired, not yet, aktiv,
    aktuell, in Betrieb, laufend, läuft, nein, en service, actif, actuel, en cours, non, en servicio, activo,
    actual, en uso"""
)

HOURS_PER_DAY = _listed(
    """hours per day, hrs per day, h per day, hours a day, daily hours, operating hours per day,
    running hours per day, daily operating hours, duty hours,
    operating hours h per day, running hours h per day, duty h per day, Betriebsstunden h pro Tag,
    hours per week, h per week,
    operating hours per week, hours per year, duty cycle %, duty %, utilisation %, utilization %,
    Stunden pro Tag, Std pro Tag, h pro Tag, Betriebsstunden pro Tag, heures par jour, h par jour,
    horas por día, horas al día, horas diarias"""
)
HOURS_PER_DAY_LOOSE = _listed("duty, usage")
HOURS_PER_DAY_CLUES = _listed("duty, daily, perday, utili, einschalt")
HOURS = _listed(
    """operating hours, running hours, run hours, service hours, hours in service, power on hours, hrs,
    op hours, operating hrs, operating time, run time, Betriebsstunden, Stunden, Betriebszeit, Laufzeit,
    heures, heures de fonctionnement, heures de service, horas, horas de funcionamiento,
    horas de operación, horas de servicio"""
)
METER = _listed(
    """hour meter, hours meter, meter, meter reading, meter total, hour meter reading, hour counter,
    hours per unit, Zählerstand, Betriebsstundenzähler, compteur, compteur horaire, horómetro,
    contador de horas"""
)
HOURS_AT_FAILURE = _listed("hours at failure, meter at failure, Betriebsstunden bei Ausfall")
TOTAL_HOURS = _listed(
    """total hours, total operating hours, unit hours, cumulative hours, accumulated hours, fleet hours,
    Gesamtstunden, total des heures, heures cumulées, horas totales, horas acumuladas"""
)
HOURS_DATE = _listed(
    """meter date, reading date, meter reading date, meter read, date read, read on, hours as of,
    Ablesedatum, abgelesen am, date du relevé, fecha de lectura"""
)

FAILED = _dated(
    """failed, failure, fail, first fail, first failure, failure 1, fault, breakdown, defect,
    incident, Ausfall, ausgefallen, Fehler, Störung, Schaden, panne, défaillance, défaut,
    fallo, falla, avería""",
    "failure time",
)
# The day a customer reports or sends back a unit is the nearest that many logs come to the day it failed.
# Earliest in the process first. "Returned" is last, since it may mean returned to the customer.
FAILED_LOOSE = _dated(
    """occurred, occurrence, reported, report, complaint, claim, RMA, opened, raised, logged, event, Melde,
    gemeldet, Reklamation, signalement, réclamation, reclamación, customer return, received, Eingang,
    réception, recepción, booked in, checked in, goods in, receipt, arrived, arrival, Wareneingang""",
    *_listed("date in, date rcvd, date recd, date d'entrée, fecha de entrada"),
) + _dated("return, returned, sent back, Rücksendung, Retoure, Rücklauf, retour, devolución")
FAILED_CLUES = _listed("fail, fault, return, rma, ausf, fehler, panne, defaill, retour, fallo, falla, averia")
NOT_FAILED = STILL_RUNNING + _listed(
    "ok, working, not failed, no failure, no failures, kein Ausfall, keiner, aucune, sin fallo, ninguno"
)
ANY_DATE = _listed("date, date time, timestamp, Datum, fecha, month, Monat, mois, mes")

REFERENCE = _numbered(
    """reference, RMA, ref, ticket, work order, WO, NCR, failure no, failure id, return no, case no, case id,
    claim no, report no, job no, incident no, Referenz, Vorgang, Vorgangsnummer, Reklamationsnummer, dossier,
    no de retour, referencia, no de incidencia"""
)
CATEGORY = _listed(
    """failure category, fault category, failure class, classification, cause, failure cause, cause code,
    root cause, cause category, Kategorie, Fehlerkategorie, Ursache, Fehlerursache, Ausfallursache, catégorie,
    categoría, causa"""
)
RELEVANT = _listed("relevant failure, is relevant, relevance, chargeable, pertinent, pertinente, relevante")
DESCRIPTION = _listed(
    """fault description, failure description, problem description, defect description, symptom, symptoms,
    reported fault, fault found, findings, problem, Fehlerbeschreibung, Beschreibung, Fehlerbild, Befund,
    description de la panne, description du défaut, symptôme, descripción, descripción del fallo, síntoma"""
)
DESCRIPTION_LOOSE = _listed(
    """fault, failure, defect, issue, complaint, details, comments, comment, notes, remarks, Fehler,
    Bemerkung, panne, commentaire, fallo, avería, observaciones"""
)
PART = _listed(
    """failed part, faulty part, part replaced, component, failed component, part name, Bauteil, Teil,
    Komponente, defektes Bauteil, pièce, composant, pièce défectueuse, pieza, componente"""
)
PART_LOOSE = _listed("part no, P/N, Teilenummer, spare part, Ersatzteil")
MODE = _listed(
    """failure mode, fault mode, Ausfallart, Fehlerart, Fehlermodus, mode de défaillance, mode de panne,
    modo de fallo, modo de falla, modo"""
)
SEVERITY = _listed("criticality, Schwere, Schweregrad, gravité, sévérité, gravedad, severidad")
REPAIR_HOURS = _listed(
    """repair time, repair hrs, repair duration, time to repair, hours to repair, repair, TTR, Reparaturzeit,
    Reparaturdauer, Reparaturstunden, temps de réparation, durée de réparation, heures de réparation,
    tiempo de reparación, horas de reparación"""
)
RETURNED = _dated(
    """back in service, returned to service, return to service, restored, reinstalled, returned to customer,
    Wiederinbetriebnahme, wieder in Betrieb, remise en service, remis en service, retour en service,
    vuelta al servicio, de nuevo en servicio"""
)

UNITS_IN_SERVICE = _listed(
    """no in service, units in service, no of units, unit count, population, installed base, quantity, qty,
    Einheiten, Geräte, Anzahl Geräte, Stückzahl, Anzahl, unités, nombre d'unités, quantité, unidades,
    cantidad"""
)
FAILURE_COUNT = _listed(
    """relevant failures, no of failures, failure count, total failures, no failed, units failed, faults,
    fails, Ausfälle, Anzahl Ausfälle, Anzahl Fehler, défaillances, pannes, nombre de défaillances,
    nombre de pannes, fallos, fallas, averías, no de fallos"""
)

# Parts of words, in a header or the name of a file or sheet, that tell one log from the other.
SIGNS_OF_FAILURES = FAILED_CLUES + _listed("repair, repar, defect, defekt, symptom, cause, causa, ursache")
SIGNS_OF_DELIVERIES = _listed("deliver, ship, sales, install, liefer, versand, livr, entreg, envio")
