"""Weibull and the mean cumulative function, with bounds, beside reliability, SurPyval and lifelines.

    .venv/bin/python benchmarks/life_data.py [--scale 0.1] [--limit 120]

The data are synthetic and seeded, with no tied ages, which is the slowest case for fieldrel. A time is the
CPU time of the calculation alone, on one thread: the best of up to five runs. The exit status is 1 if a
peer's figures disagree with ours.
"""

import argparse
import platform
import sys
from pathlib import Path

import numpy as np
import peers

RUNS = Path(__file__).with_name("life_data_runs.py")
PEERS = ("reliability", "surpyval", "lifelines")

# The peers' optimisers stop a little short of the peak, and their bands are of slightly different kinds.
ESTIMATES_AGREE_WITHIN = 1e-3
BOUNDS_AGREE_WITHIN = 1e-2


def weibull_data(units, random):
    """Shape 1.5 and scale 100,000 h, watched for up to 30,000 h, so that about 6% fail."""
    life, watched = 100_000 * random.weibull(1.5, units), random.uniform(100, 30_000, units)
    return {"age": np.minimum(life, watched), "failed": life <= watched}


def mcf_data(units, random):
    """A power-law process of shape 1.3 and scale 30,000 h: about 0.45 repairs a unit."""
    watched = random.uniform(1000, 30_000, units)
    unit = np.repeat(np.arange(units), random.poisson((watched / 30_000) ** 1.3))
    age = watched[unit] * random.random(len(unit)) ** (1 / 1.3)
    return {"watched": watched, "unit": unit, "age": age, "probes": np.array([10_000.0, 20_000.0])}


def compare(task, title, data, limit_seconds):
    """Prints a table, and says whether every peer that finished agrees. Two estimates precede the bounds."""
    file = peers.WORK / f"{task}.npz"
    np.savez(file, **data)
    ours = peers.run_script(sys.executable, RUNS, task, "fieldrel", file, limit_seconds=limit_seconds)
    if "failed" in ours:
        sys.exit(f"fieldrel failed: {ours['failed']}")
    print(f"\n{title}\n{'':20}{'CPU s':>9}{'ratio':>9}  largest difference in estimates, in bounds")
    print(f"{'fieldrel':20}{ours['seconds']:9.3f}", flush=True)
    agreed = True
    for peer in PEERS:
        name = f"{peer} {peers.pinned_version(peer)}"
        theirs = peers.run_script(peers.peer_python(), RUNS, task, peer, file, limit_seconds=limit_seconds)
        if "failed" in theirs:
            print(f"{name:20}{theirs['failed']}", flush=True)
            continue
        differences = np.abs(np.divide(theirs["figures"], ours["figures"]) - 1)
        estimates, bounds = differences[:2].max(), differences[2:].max()
        agrees = estimates < ESTIMATES_AGREE_WITHIN and bounds < BOUNDS_AGREE_WITHIN
        agreed &= agrees
        print(
            f"{name:20}{theirs['seconds']:9.3f}{theirs['seconds'] / ours['seconds']:8.1f}x  "
            f"{estimates:.0e}, {bounds:.0e}{'' if agrees else '  DISAGREES'}",
            flush=True,
        )
    return agreed


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scale", type=float, default=1, help="share of the full sizes (default 1)")
    parser.add_argument("--limit", type=float, default=300, help="seconds allowed each library (default 300)")
    options = parser.parse_args()
    peers.peer_python()
    print(f"{platform.platform()}, Python {platform.python_version()}")
    random = np.random.default_rng(1)
    agreed = [
        compare(task, f"{title}, {units:,} units", generate(units, random), options.limit)
        for task, title, generate, full_size in (
            ("weibull", "Weibull with bounds", weibull_data, 1_000_000),
            ("mcf", "Mean cumulative function with its band", mcf_data, 100_000),
        )
        for units in [round(full_size * options.scale)]
    ]
    sys.exit(not all(agreed))


if __name__ == "__main__":
    main()
