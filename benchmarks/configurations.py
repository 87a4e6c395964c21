"""The case study's eight configurations, beside RePyability.

    .venv/bin/python benchmarks/configurations.py

Each side builds its model of every configuration from the same rate and repair time, and gives its long-run
unavailability. A time is the best CPU time of twenty runs, without imports. The exit status is 1 if
they disagree.
"""

import json
import math
import sys
import time
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STUDY = tomllib.loads((ROOT / "data" / "case-study" / "study.toml").read_text(encoding="utf-8"))
RATE_PER_MILLION_HOURS = 19.2548


def with_fieldrel():
    sys.path.insert(0, str(ROOT))
    from reliability.domain.study import Block
    from reliability.stats.redundancy import unavailability

    return lambda block: unavailability(
        [Block(**block)], {"Switch": RATE_PER_MILLION_HOURS}, STUDY["mttr_hours"]
    )


def with_repyability():
    from repyability import PerfectReliability, RepairableRBD
    from surpyval import Exponential

    system = {
        "reliability": Exponential.from_params([RATE_PER_MILLION_HOURS / 1e6]),
        "repairability": Exponential.from_params([1 / STUDY["mttr_hours"]]),
    }

    def unavailability(block):
        junctions = ["start", *(f"vote {group}" for group in range(1, block["count"])), "end"]
        edges, components = [], dict.fromkeys(junctions[1:-1], PerfectReliability)
        for group in range(block["count"]):
            for member in range(block["installed"]):
                components[name := f"system {group}.{member}"] = system
                edges += [(junctions[group], name), (name, junctions[group + 1])]
        votes = dict.fromkeys(junctions[1:], block["required"])
        return float(RepairableRBD(edges, components, k=votes).mean_unavailability())

    return unavailability


def measure(unavailability):
    seconds = []
    for _ in range(20):
        start = time.process_time()
        figures = [unavailability(*configuration["blocks"]) for configuration in STUDY["configurations"]]
        seconds.append(time.process_time() - start)
    print(json.dumps({"seconds": min(seconds), "figures": figures}))


def main():
    import peers

    ours, theirs = (
        peers.run_script(python, Path(__file__), side, limit_seconds=600)
        for python, side in ((sys.executable, "fieldrel"), (peers.peer_python(), "repyability"))
    )
    if failure := ours.get("failed") or theirs.get("failed"):
        sys.exit(failure)
    agree = all(
        math.isclose(a, b, rel_tol=1e-6) for a, b in zip(ours["figures"], theirs["figures"], strict=True)
    )
    print(f"fieldrel: {1000 * ours['seconds']:.2f} ms")
    print(f"RePyability {peers.pinned_version('repyability')}: {1000 * theirs['seconds']:.2f} ms")
    print(
        f"{theirs['seconds'] / ours['seconds']:.1f}x faster; the figures {'agree' if agree else 'DISAGREE'}"
    )
    sys.exit(not agree)


if __name__ == "__main__":
    if sys.argv[1:]:
        measure({"fieldrel": with_fieldrel, "repyability": with_repyability}[sys.argv[1]]())
    else:
        main()
