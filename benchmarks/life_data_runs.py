"""One timed calculation by one library: ``life_data_runs.py TASK LIBRARY DATA.npz``.

Each function imports its library and puts the data in the form that it takes, off the clock, and returns the
calculation to time. Every library is asked for the estimate and its bounds, and for no plot.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np

CONFIDENCE = 0.9
REPEAT_UNTIL_SECONDS = 3


def weibull_fieldrel(data):
    from reliability.stats.life.data import LifeData
    from reliability.stats.life.weibull import fit_weibull

    def calculate():
        fit = fit_weibull(LifeData.from_ages(data["age"], data["failed"]), CONFIDENCE)
        return [fit.shape.value, fit.scale.value, *fit.shape.interval, *fit.scale.interval]

    return calculate


def weibull_reliability(data):
    from reliability.Fitters import Fit_Weibull_2P

    failures, running = data["age"][data["failed"]], data["age"][~data["failed"]]

    def calculate():
        fit = Fit_Weibull_2P(
            failures, running, CI=CONFIDENCE, show_probability_plot=False, print_results=False
        )
        return [fit.beta, fit.alpha, fit.beta_lower, fit.beta_upper, fit.alpha_lower, fit.alpha_upper]

    return calculate


def weibull_surpyval(data):
    from surpyval import Weibull

    censored = (~data["failed"]).astype(int)

    def calculate():
        fit = Weibull.fit(x=data["age"], c=censored)
        shapes, scales = (fit.param_cb(name, 1 - CONFIDENCE, method="wald") for name in ("beta", "alpha"))
        return [fit.params[1], fit.params[0], *shapes, *scales]

    return calculate


def weibull_lifelines(data):
    from lifelines import WeibullFitter

    def calculate():
        fit = WeibullFitter(alpha=1 - CONFIDENCE).fit(data["age"], data["failed"])
        shapes, scales = (fit.summary.loc[name].filter(like="90%") for name in ("rho_", "lambda_"))
        return [fit.rho_, fit.lambda_, *shapes, *scales]

    return calculate


def _at_probes(data, ages, *curves):
    steps = np.searchsorted(ages, data["probes"], side="right") - 1
    return [value for curve in curves for value in np.asarray(curve)[steps]]


def mcf_fieldrel(data):
    from reliability.stats.life.curves import mean_cumulative_function
    from reliability.stats.life.data import Histories

    def calculate():
        histories = Histories.from_events(data["watched"], data["unit"], data["age"])
        mcf = mean_cumulative_function(histories, CONFIDENCE)
        return _at_probes(data, mcf.ages, mcf.values, mcf.lower, mcf.upper)

    return calculate


def mcf_reliability(data):
    from reliability.Repairable_systems import MCF_nonparametric

    units = [[] for _ in data["watched"]]
    for unit, age in [*zip(data["unit"], data["age"], strict=True), *enumerate(data["watched"])]:
        units[unit].append(float(age))

    def calculate():
        # Its bounds are one-sided.
        mcf = MCF_nonparametric(units, CI=(1 + CONFIDENCE) / 2, print_results=False, show_plot=False)
        return _at_probes(data, mcf.time, mcf.MCF, mcf.lower, mcf.upper)

    return calculate


def mcf_surpyval(data):
    from surpyval.recurrent import NonParametricCounting

    ages = np.concatenate([data["age"], data["watched"]])
    units = np.concatenate([data["unit"], np.arange(len(data["watched"]))])
    censored = (np.arange(len(ages)) >= len(data["age"])).astype(int)

    def calculate():
        mcf = NonParametricCounting.fit(ages, units, censored)
        bounds = mcf.mcf_cb(data["probes"], alpha_ci=1 - CONFIDENCE)
        return [*mcf.mcf(data["probes"]), *bounds.T.ravel()]

    return calculate


def mcf_lifelines(data):
    """It has no MCF. Nelson-Aalen on the spans between failures is the same curve, with a Poisson band."""
    from lifelines import NelsonAalenFitter

    exits = np.concatenate([data["age"], data["watched"]])
    units = np.concatenate([data["unit"], np.arange(len(data["watched"]))])
    order = np.lexsort((exits, units))
    exits, failed = exits[order], order < len(data["age"])
    entries = np.where(np.diff(units[order], prepend=-1) == 0, np.roll(exits, 1), 0)

    def calculate():
        fit = NelsonAalenFitter(alpha=1 - CONFIDENCE, nelson_aalen_smoothing=False)
        fit.fit(exits, failed, entry=entries)
        curves = (fit.cumulative_hazard_.iloc[:, 0], *fit.confidence_interval_.to_numpy().T)
        return _at_probes(data, fit.timeline, *curves)

    return calculate


def main(task, library, file):
    if library == "fieldrel":
        sys.path.insert(0, str(Path(__file__).parents[1]))
    calculate = globals()[f"{task}_{library}"](dict(np.load(file)))
    times = []
    while sum(times) < REPEAT_UNTIL_SECONDS and len(times) < 5:
        started = time.process_time()
        figures = calculate()
        times.append(time.process_time() - started)
    print(json.dumps({"seconds": min(times), "figures": [float(each) for each in figures]}))


if __name__ == "__main__":
    main(*sys.argv[1:])
