"""Failures by age and Weibull fits, for a product or for an uploaded table."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from reliability.analysis.trends.ageing import FEWEST_OF_A_KIND, Ageing, ageing, lives_by
from reliability.analysis.trends.life import Life, interval_words
from reliability.charts.life import failed_share_chart, mcf_chart, probability_plot
from reliability.domain import quantities as show
from reliability.ui import notices, tables
from reliability.ui.text import latex_figure, plain
from reliability.ui.trends.choices import Subject


def age_tab(subject: Subject) -> None:
    result = ageing(subject.workspace, subject.scope, subject.product, subject.confidence)
    notices.answer(result.sentence)
    notices.caveats(result.caveats)
    if not result.counts.with_age:
        return
    tables.chart(mcf_chart(result), alt="Failures per 100 units by age")
    st.caption(
        "This is the mean cumulative function, which counts repeat failures too. A straight line is a "
        "constant rate. Bending upwards is wear-out, and flattening is early-life failure."
    )
    with st.expander("The figures, and how they were calculated", icon=":material/table:"):
        _trend_tests(result)
        mcf = result.mcf
        frame = pd.DataFrame(
            {
                "Age, h": mcf.ages,
                "Units watched": mcf.at_risk,
                "Failures": mcf.failures,
                "Failures a unit so far": mcf.values,
                "Standard error": mcf.standard_errors,
                "From": mcf.lower,
                "To": mcf.upper,
            }
        )
        tables.table(frame, f"{subject.product} failures by age", columns={"Age, h": tables.whole_numbers()})


def life_tab(subject: Subject) -> None:
    workspace, scope, product = subject.workspace, subject.scope, subject.product
    result = ageing(workspace, scope, product, subject.confidence)
    top = st.container()
    kinds: Sequence[Life] = ()
    if result.counts.with_age:
        column = st.radio(
            "Also fit each", ("part", "mode"), horizontal=True, key="trends_fit_by", persist_state="page"
        )
        kinds = lives_by(
            workspace, scope, product, "mode" if column == "mode" else "part", subject.confidence
        )
        if not kinds:
            st.caption(f"No {column} has the {FEWEST_OF_A_KIND} failures with an age that a fit needs.")
    with top:
        notices.answer(result.life.sentence)
        notices.caveats((*result.caveats, *result.life.caveats))
    fits(result.life, kinds, key="trends_life")


def fits(whole: Life, kinds: Sequence[Life], *, key: str) -> None:
    """The charts of one fit, a table of them all in which to tick another, and the calculation."""
    if not whole.data.failures:
        return
    charts = st.container()
    lives = (whole, *kinds)
    ticked = _fit_table(lives, key) if any(life.fit for life in lives) else None
    life = lives[ticked or 0]
    with charts:
        if life is not whole:
            st.markdown(f"**{plain(life.name)}.** {plain(' '.join((life.sentence, *life.caveats)))}")
        left, right = st.columns(2)
        with left:
            tables.chart(probability_plot(life), alt="Weibull probability plot")
            st.caption("Probability plot. Points along the line fit it; a bend suggests mixed causes.")
        with right:
            tables.chart(failed_share_chart(life), alt="Share of units failed by age")
            st.caption("The share that has had its first failure (Kaplan-Meier), and the fit.")
    with st.expander("The figures, and how they were calculated", icon=":material/table:"):
        _calculation(life)
        curve = life.observed
        frame = pd.DataFrame(
            {
                "Age": curve.ages,
                "Units watched": curve.at_risk,
                "Failures": curve.failures,
                "Share failed": curve.values,
                "From": curve.lower,
                "To": curve.upper,
            }
        )
        shares = dict.fromkeys(frame.columns[3:], tables.shares())
        tables.table(frame, f"{life.name} share failed", key=f"{key}_observed", columns=shares)


def _fit_table(lives: Sequence[Life], key: str) -> int | None:
    level = show.percent(lives[0].confidence)
    frame = pd.DataFrame(
        {
            "Fit to": life.name if life is not lives[0] else "All failures",
            "Failures": life.data.failures,
            "Shows": life.pattern,
            "Shape": life.fit and life.fit.shape.value,
            "Shape range": life.fit and interval_words(life.fit.shape),
            "10% fail by": life.fit and life.fit.b10.value,
            "10% range": life.fit and life.ages(life.fit.b10),
            "63% fail by": life.fit and life.fit.scale.value,
            "63% range": life.fit and life.ages(life.fit.scale),
        }
        for life in lives
    )
    ages = "%,.0f" if lives[0].oldest >= 100 else "%,.2f"
    number = st.column_config.NumberColumn
    st.caption(f"Ranges are {level} intervals.{' Tick a row to draw its fit.' * (len(lives) > 1)}")
    return tables.table(
        frame,
        f"{lives[0].name} Weibull fits",
        key=f"{key}_fits",
        select=len(lives) > 1,
        columns={
            "Failures": tables.whole_numbers("Only each unit's first counts"),
            "Shape": number(format="%.2f", help="Weibull β: below 1 is early failure, above 1 is wear-out"),
            "10% fail by": number(format=ages, help="B10 life"),
            "63% fail by": number(format=ages, help="Weibull scale η, the characteristic life"),
        },
    )


def _calculation(life: Life) -> None:
    if life.fit is None:
        st.markdown(plain(life.sentence))
        return
    fit = life.fit
    st.markdown(
        f"This is the Weibull curve under which the {show.counted(fit.failures, 'failure')}, and the ages "
        "that the other units have reached without one, are most likely:"
    )
    scale = latex_figure(fit.scale.value, 4)
    st.latex(rf"\text{{share failed by age }} t = 1 - e^{{-(t/{scale})^{{{fit.shape.value:.3f}}}}}")
    st.markdown(
        f"The intervals are two-sided, by {fit.bounds}. A constant rate (shape 1) would look this far from "
        f"constant {_how_often(fit.exponential_p_value)} (likelihood-ratio test)."
    )
    st.caption(f"In Excel: `=WEIBULL.DIST(age,{fit.shape.value:.6g},{fit.scale.value:.6g},TRUE)`")


def _trend_tests(result: Ageing) -> None:
    if trend := result.trend:
        st.markdown(
            "Line the fleet's operating hours up by age. On average a failure came "
            f"**{trend.mean_share:.1%}** of the way along, where a constant rate gives 50%. The Laplace test:"
        )
        st.latex(
            rf"z = ({trend.mean_share:.4f} - 0.5)\sqrt{{12 \times {trend.failures}}} = {trend.laplace:.2f}"
        )
        st.markdown(f"A constant rate strays that far {_how_often(trend.p_value)}.")
    if fit := result.power_law.fit:
        st.markdown(
            f"The power law (Crow-AMSAA) has shape **{show.figure(fit.shape.value)}** "
            f"({show.percent(fit.confidence)} interval {interval_words(fit.shape)}); 1 is a constant rate. "
            "The curve itself adds up, age by age, the failures ÷ the units watched."
        )
    else:
        st.markdown(f"There is no power-law fit. {result.power_law.no_fit_reason}")


def _how_often(p_value: float) -> str:
    return "less than once in 10,000 times" if p_value < 1e-4 else f"{show.percent(p_value, 2)} of the time"
