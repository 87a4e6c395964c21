"""Everything that one reader is shown of a study."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from reliability.analysis.data_quality import data_problems
from reliability.analysis.questions.contract_mtbf import assess_contract_mtbf
from reliability.analysis.questions.firmness import Firmness, firmness
from reliability.analysis.questions.outage import OutageRisk, outage_risk
from reliability.analysis.questions.proof import proof_needed
from reliability.analysis.questions.what_if import with_more
from reliability.analysis.reports.assumptions import study_assumptions
from reliability.analysis.reports.confidentiality import Screen, ShownFailure, with_costs
from reliability.analysis.reports.constant_rate import RateCheck, rate_checks
from reliability.analysis.reports.doubts import Doubt, doubts_by_topic
from reliability.analysis.reports.imprint import Imprint, imprint_for
from reliability.analysis.studies.availability import ConfigurationResult, StudyResult, assess, assess_study
from reliability.domain import quantities as show
from reliability.domain.errors import InputError
from reliability.domain.problems import Problem
from reliability.domain.reports import Cover, Letterhead
from reliability.domain.scope import Scope
from reliability.domain.study import Study, Verdict
from reliability.store.cache import cached
from reliability.store.report_rows import failure_records, last_failure_day
from reliability.store.settings import product_settings
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class Dossier:
    """A study for one reader. Unless the imprint says it is internal, nothing here is confidential.

    ``doubts`` count the open data problems by topic; only an internal copy has the ``problems`` themselves.
    ``has_masked_names`` says that some other customer's name had to be taken out of the user's own text.
    Unless it is ``chosen_by_cost``, the recommended configuration is the one met with the fewest systems.
    """

    imprint: Imprint
    result: StudyResult
    last_failure: date | None
    exclusions: tuple[ShownFailure, ...]
    assumptions: tuple[str, ...]
    rate_checks: tuple[RateCheck, ...]
    proof_sentence: str | None
    contract_mtbf_sentence: str | None
    doubts: tuple[Doubt, ...]
    problems: tuple[Problem, ...]
    has_masked_names: bool
    chosen_by_cost: bool

    @property
    def featured(self) -> ConfigurationResult:
        return self.result.featured or self.result.configurations[0]

    @property
    def featured_title(self) -> str:
        return f"{'Recommended' if self.featured.verdict is Verdict.MET else 'Closest'} configuration"

    @cached_property
    def outages(self) -> Mapping[str, OutageRisk]:
        """By configuration."""
        return {option.name: outage_risk(self.result, option) for option in self.result.configurations}

    @cached_property
    def firmness(self) -> Firmness:
        return firmness(self.result, self.featured)

    @property
    def evidence_sentence(self) -> str:
        products = self.result.evidence.products
        if not products:
            return "No field data are used: every failure rate in this study is assumed."
        excluded = sum(tally.non_relevant for tally in products)
        return (
            f"The evidence is {show.hours(sum(tally.hours for tally in products))} of service, counted to "
            f"{self.result.evidence.as_of}, with "
            f"{show.counted(sum(tally.relevant for tally in products), 'relevant failure')} and "
            f"{f'{excluded:,}' if excluded else 'none'} excluded."
        ) + f" The last logged failure was on {self.last_failure}." * bool(self.last_failure)

    @property
    def caveats(self) -> tuple[str, ...]:
        """What page one must say against its own verdict."""
        rising = [check.product for check in self.rate_checks if check.flatters]
        warning = f"The failure rate of {', '.join(rising)} is rising, so these figures may be too good."
        falling = [check.product for check in self.rate_checks if check.not_constant and not check.flatters]
        remark = f"The failure rate of {', '.join(falling)} is falling, not constant as the verdict assumes."
        outage = self.outages[self.featured.name]
        return (
            *self.result.evidence.caveats,
            *([warning] if rising else []),
            *([remark] if falling else []),
            *([outage.sentence] if outage.within_limit is False else []),
        )

    def what_if(
        self,
        *,
        mttr_hours: float,
        target: float,
        confidence: float,
        more_failures: Mapping[str, int],
        count_excluded: bool,
    ) -> StudyResult:
        """The study judged again on other inputs. ``more_failures`` are by product."""
        result = self.result
        study = result.study.changed(
            mttr_source="typed", mttr_hours=mttr_hours, target=target, confidence=confidence
        )
        failures = {
            tally.name: more_failures.get(tally.name, 0) + count_excluded * tally.non_relevant
            for tally in result.evidence.products
        }
        changed = assess(study, with_more(result.evidence, failures=failures))
        return with_costs(changed, (option.cost for option in result.configurations))


def nearest_options(result: StudyResult, most: int) -> tuple[ConfigurationResult, ...]:
    """The featured configuration and those nearest to it in size, in the study's order."""
    options, featured = result.configurations, result.featured
    size = featured.installed if featured else 0
    nearest = sorted(options, key=lambda each: (each is not featured, abs(each.installed - size)))
    kept = {each.name for each in nearest[:most]}
    return tuple(each for each in options if each.name in kept)


def study_dossier(
    workspace: Workspace,
    study: Study,
    as_of: date,
    letterhead: Letterhead | None = None,
    cover: Cover | None = None,
    *,
    internal: bool = False,
) -> Dossier:
    """The study as its customer may see it or, if ``internal``, with nothing held back."""
    if not study.configurations:
        raise InputError(f"The study “{study.name}” has no configuration yet, so there is nothing to report.")
    return _dossier(
        workspace, study, as_of, letterhead or Letterhead(), cover or Cover(), internal, date.today()
    )


@cached
def _dossier(
    workspace: Workspace,
    study: Study,
    as_of: date,
    letterhead: Letterhead,
    cover: Cover,
    internal: bool,
    today: date,
) -> Dossier:
    screen = Screen(workspace, study.customer, internal=internal)
    whole = assess_study(workspace, study, as_of)
    products = [tally.name for tally in whole.evidence.products]
    result = screen.result(whole)
    imprint = imprint_for(screen, letterhead, cover, today)
    has_masked_names = screen.has_masked_names
    scope = Scope(as_of).where("product", *products)
    excluded = failure_records(workspace, scope, only_excluded=True)
    settings = {screen.name(product): product_settings(workspace, product) for product in products}
    problems = data_problems(workspace, as_of)
    unproven = whole.featured if whole.featured and whole.featured.verdict is Verdict.NOT_PROVEN else None
    contract = assess_contract_mtbf(workspace, whole) if study.contract_mtbf else None
    return Dossier(
        imprint=imprint,
        result=result,
        last_failure=last_failure_day(workspace, scope) if products else None,
        exclusions=screen.failures(excluded),
        assumptions=study_assumptions(result, settings),
        rate_checks=rate_checks(workspace, as_of, whole.evidence.products, screen),
        proof_sentence=proof_needed(workspace, whole, unproven).sentence if unproven else None,
        contract_mtbf_sentence=screen.name(contract.sentence) if contract else None,
        doubts=doubts_by_topic(problems),
        problems=problems if internal else (),
        has_masked_names=has_masked_names,
        chosen_by_cost=study.costs.given,
    )
