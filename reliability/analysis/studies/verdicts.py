"""A study's result in words, the same on screen, on the command line and in a report."""

from reliability.analysis.studies.availability import ConfigurationResult, StudyResult, assess_configuration
from reliability.domain import quantities as show
from reliability.domain.study import Study, Verdict


def headline(result: StudyResult) -> str:
    """The answer to the study, in two or three sentences."""
    featured = result.featured
    if featured is None:
        return "This study has no configuration yet."
    sentence = verdict_sentence(result, featured)
    if featured.verdict is Verdict.MET or len(result.configurations) == 1:
        return sentence
    opening = "None is proven yet" if featured.verdict is Verdict.NOT_PROVEN else "None meets the target"
    return f"{opening}. The closest: {sentence}"


def headline_context(result: StudyResult) -> str:
    """What the headline could be taken to mean and doesn't: its systems include spares, and it averages."""
    featured = result.featured
    if featured is None:
        return ""
    average = "Downtime is a long-run average: a year with an outage can have far more."
    required = featured.configuration.required
    if featured.installed == required:
        return average
    blocks = [block.changed(installed=block.required) for block in featured.configuration.blocks]
    bare = assess_configuration(result.study, result.evidence, featured.configuration.changed(blocks=blocks))
    outcome = {Verdict.MET: "is also met", Verdict.NOT_PROVEN: "is not proven", Verdict.MISSED: "is missed"}
    return (
        f"That is the {required:,} needed and {show.counted(featured.installed - required, 'spare')}; "
        f"with no spare the target {outcome[bare.verdict]}. {average}"
    )


def verdict_sentence(result: StudyResult, option: ConfigurationResult) -> str:
    systems = show.counted(option.installed, "system")
    one = option.installed == 1
    target = show.target(option.target)
    claim = {
        Verdict.MET: f"{systems} {'meets' if one else 'meet'} {target}.",
        Verdict.NOT_PROVEN: f"{systems} may meet {target}, but the evidence doesn't prove it yet.",
        Verdict.MISSED: f"{systems} {'misses' if one else 'miss'} {target} on the evidence so far.",
    }[option.verdict]
    at_most = show.duration_at_most(option.conservative_unavailability * show.HOURS_PER_YEAR)
    downtime = (
        f"Expect {_about(option.unavailability)} of downtime a year; "
        f"at {show.percent(result.study.confidence)} confidence, at most {at_most}."
    )
    allowed = f"The target allows {show.downtime_a_year(option.allowed_unavailability)}."
    assumption = f"This rests on an assumed rate for {', '.join(option.assumed_units)}."
    return " ".join(
        [claim, downtime]
        + ([allowed] if option.verdict is not Verdict.MET else [])
        + ([assumption] if option.assumed_units else [])
    )


def requirement_sentence(result: StudyResult) -> str:
    study = result.study
    source = {"typed": "", "mean": ", the mean of the logged repairs", "worst": ", the worst logged repair"}
    return (
        f"{study.customer or 'The customer'} asks for {show.target(study.target)}"
        f"{' from each system' if study.target_per == 'system' else ''}, which allows "
        f"{show.downtime_a_year(1 - study.target)} of downtime a year. "
        f"A repair takes {show.hours(result.mttr_hours)}{source[study.mttr_source]}."
    )


def rate_source(study: Study, unit: str) -> str:
    """Where a unit's rate comes from, in a few words."""
    source = study.units.get(unit)
    if source is None:
        return "its own field data"
    return f"field data of {', '.join(source.pool)}" if source.pool else source.basis


def _about(unavailability: float) -> str:
    downtime = show.downtime_a_year(unavailability)
    return f"about {downtime}" if downtime[0].isdigit() else downtime
