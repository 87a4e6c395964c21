"""A part's failure modes as bars."""

import altair as alt

from reliability.analysis.modes.distribution import Distribution, Standing
from reliability.charts.theme import ACCENT, MUTED, Chart, styled
from reliability.domain import quantities as show
from reliability.domain.modes import OTHER

MOST_MODES_DRAWN = 20

_NORMALISED, _RAW = "Normalised: among the main modes", "Raw: among all failures"


def mode_shares(distribution: Distribution) -> Chart:
    """Each mode's normalised and raw share, or one bar where they agree. Rare modes are under Other."""
    shares: dict[tuple[str, str], float] = {}
    differ = distribution.total(Standing.MAIN) != distribution.total()
    for mode in distribution.modes:
        name = {Standing.RARE: OTHER, Standing.DROPPED: f"{mode.name} (dropped)"}.get(
            mode.standing, mode.name
        )
        if mode.normalised_share:
            shares[name, _NORMALISED] = mode.normalised_share
        if mode.share and differ:
            shares[name, _RAW] = shares.get((name, _RAW), 0) + mode.share
    names = list(dict.fromkeys(name for name, _ in shares))[:MOST_MODES_DRAWN]
    rows = [
        {"mode": name, "series": series, "share": share, "label": show.percent(share)}
        for (name, series), share in shares.items()
        if name in names
    ]
    series = [_NORMALISED, _RAW] if differ else [_NORMALISED]
    room_for_labels = alt.Scale(domain=[0, 1.1 * max(shares.values())], nice=False)
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        y=alt.Y("mode:N", sort=names, title=None, axis=alt.Axis(ticks=False, domain=False)),
        yOffset=alt.YOffset("series:N", sort=series),
        x=alt.X("share:Q", title="Share of failures", scale=room_for_labels).axis(format="%", tickCount=6),
        tooltip=[alt.Tooltip("mode:N", title="Mode"), alt.Tooltip("label:N", title="Share")],
    )
    # The raw bars are pale as well as grey, so the two differ in greyscale.
    bars = base.mark_bar().encode(
        color=alt.Color("series:N", scale=alt.Scale(domain=series, range=[ACCENT, f"{MUTED}80"])).legend(
            alt.Legend(title=None) if differ else None
        )
    )
    labels = base.mark_text(align="left", dx=5).encode(text="label:N")
    return styled(alt.layer(bars, labels).properties(height=alt.Step(16 if differ else 30)))
