"""The command's JSON. Every key is public, so each is spelt out rather than taken from a field's name."""

from reliability.analysis.questions.achieved import Achieved, AchievedPeriod, Downtime
from reliability.analysis.questions.answers import Answers
from reliability.analysis.questions.contract_mtbf import ContractResult
from reliability.analysis.questions.firmness import Firmness
from reliability.analysis.questions.outage import OutageRisk
from reliability.analysis.questions.proof import Proof
from reliability.analysis.questions.real_redundancy import RealRedundancy
from reliability.analysis.questions.search import SearchResult
from reliability.analysis.questions.spares import SparesPlan, Stock
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.cli.availability import Findings

Json = dict[str, object]


def findings_json(found: Findings) -> Json:
    result = found.result
    return {
        "study": result.study.name,
        "as_of": result.evidence.as_of,
        "confidence": result.study.confidence,
        "mttr_hours": result.mttr_hours,
        "period_hours": result.study.period_hours,
        "systems": [
            {
                "name": name,
                "observed_rate": rates.observed,
                "planning_rate": rates.planning,
                "conservative_rate": rates.conservative,
                "driver": rates.driver,
            }
            for name, rates in result.systems.items()
        ],
        "configurations": [
            {**_configuration(option), **_outages(risk)}
            for option, risk in zip(result.configurations, found.risks, strict=True)
        ],
        "cheapest": result.cheapest and result.cheapest.name,
        "unmatched": result.evidence.unmatched.failures,
        "set_aside": result.evidence.logs.set_aside,
        "caveats": found.caveats,
        "questions": found.answers and _questions(found.answers),
        "search": found.search and _search(found.search),
        "contract_mtbf": found.contract and _contract(found.contract),
        "achieved": found.achieved and _achieved(found.achieved),
    }


def _outcome(option: ConfigurationResult) -> Json:
    return {
        "unavailability": option.unavailability,
        "conservative_unavailability": option.conservative_unavailability,
        "verdict": option.verdict,
    }


def _configuration(option: ConfigurationResult) -> Json:
    return {
        "name": option.name,
        "blocks": [block.model_dump() for block in option.configuration.blocks],
        "installed": option.installed,
        "cost": option.cost,
        "target": option.target,
        "availability": option.availability,
        "observed_unavailability": option.observed_unavailability,
        **_outcome(option),
        "assumed_units": option.assumed_units,
    }


def _outages(risk: OutageRisk) -> Json:
    return {
        "outage_probability": risk.probability,
        "conservative_outage_probability": risk.conservative_probability,
        "outage_probability_paper": risk.paper_probability,
        "outages_a_year": risk.outages_a_year,
        "mean_hours_to_first_outage": risk.mean_hours_to_first,
        "mean_outage_hours": risk.mean_outage_hours,
    }


def _questions(answers: Answers) -> Json:
    return {
        "configuration": answers.option.name,
        "redundancy": _redundancy(answers.redundancy),
        "spares": _spares(answers.spares),
        "firmness": _firmness(answers.firmness),
        "proof": _proof(answers.proof),
    }


def _redundancy(found: RealRedundancy) -> Json:
    return {
        "supposed_common_cause": found.supposed_share,
        "spare_gain": found.spare_gain,
        "spare_gain_without_common_cause": found.independent_spare_gain,
        "wiped_out": found.wiped_out,
        "variants": [{"name": name, **_outcome(option)} for name, option in found.variants],
    }


def _spares(plan: SparesPlan) -> Json:
    def stock(each: Stock) -> Json:
        return {
            "name": each.item,
            "running": each.running,
            "expected_demand": each.expected_demand,
            "spares": each.spares,
            "protection": each.protection,
            "conservative_spares": each.conservative_spares,
        }

    return {
        "turnaround_hours": plan.terms.turnaround_hours,
        "protection": plan.terms.protection,
        "systems": list(map(stock, plan.systems)),
        "units": list(map(stock, plan.units)),
    }


def _firmness(found: Firmness) -> Json:
    challenge = found.challenge
    return {
        "driver": found.driver,
        "units": [{"name": each.unit, "further_failures": each.further_failures} for each in found.units],
        "systems": [
            {
                "name": each.system,
                "break_even_rate": each.break_even_rate,
                "break_even_mtbf": each.break_even_mtbf,
            }
            for each in found.systems
        ],
        "break_even_mttr": found.break_even_mttr,
        "conservative_break_even_mttr": found.conservative_break_even_mttr,
        "challenged": {
            "exclusions": challenge.exclusions,
            "unmatched": challenge.unmatched,
            "charged_to": challenge.charged_to,
            **_outcome(challenge.outcome),
        },
    }


def _proof(proof: Proof) -> list[Json]:
    return [
        {
            "failures": step.failures,
            "hours": step.total_hours,
            "hours_by_product": step.hours,
            "date": step.day,
        }
        for step in proof.steps
    ]


def _search(found: SearchResult) -> Json:
    return {
        "outage_limit": found.search.outage_limit,
        "layouts": [
            {
                **_configuration(layout.option),
                "outage_probability": layout.outage_probability,
                "acceptable": layout.acceptable,
            }
            for layout in found.layouts
        ],
        "cheapest": found.cheapest and found.cheapest.option.name,
    }


def _contract(found: ContractResult) -> Json:
    return {
        "of": found.subject,
        "hours": found.terms.hours,
        "verdict": found.verdict,
        "observed_mtbf": found.observed_mtbf,
        "planning_mtbf": found.planning_mtbf,
        "mtbf_lower": found.mtbf_lower,
        "proof": _proof(found.proof),
        "plan": {
            "hours": found.plan.hours,
            "accept_failures": found.plan.accept_failures,
            "upper_mtbf": found.plan.upper_mtbf,
            "supplier_risk": found.plan.supplier_risk,
            "customer_risk": found.plan.customer_risk,
            "chance_of_passing": found.chance_of_passing,
        },
    }


def _achieved(found: Achieved) -> Json:
    def downtime(each: Downtime) -> Json:
        return {
            "failures": each.failures,
            "unlogged": each.unlogged,
            "down_hours": each.hours,
            "unit_unavailability": each.unit_unavailability,
            "configuration_unavailability": each.configuration_unavailability,
            "meets_target": each.meets_target,
        }

    def period(each: AchievedPeriod) -> Json:
        return {
            "name": each.name,
            "start": each.start,
            "operating_hours": each.operating_hours,
            "all_causes": downtime(each.all_causes),
            "supplier": downtime(each.supplier),
        }

    return {
        "periods": list(map(period, found.periods)),
        "to_date": found.to_date and period(found.to_date),
        "notes": found.caveats if found.to_date else (found.sentence,),
    }
