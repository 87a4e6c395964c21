"""The exact figures against a simulation of individual systems, which shares no code with them."""

import heapq
import random
import statistics

import pytest

from reliability.domain.study import Block
from reliability.stats.outage import FirstOutage, outages_an_hour
from reliability.stats.redundancy import unavailability

RATES = {"Radio": 4000, "Server": 2500}
MTTR = 20


class Group:
    """Systems that run, wait as spares, queue for a crew and are repaired, each on its own clock."""

    def __init__(self, block, schedule):
        self.block, self.schedule = block, schedule
        self.rate = RATES[block.system] / 1e6
        self.running = block.required if block.standby else block.installed
        self.idle = block.installed - self.running
        self.broken = 0
        self.shocked = False
        for _ in range(self.running):
            self.start()
        self.recover()

    @property
    def down(self):
        return self.shocked or self.running < self.block.required

    def start(self):
        self.schedule((1 - self.block.common_cause) * self.rate, self.fail)

    def fail(self):
        self.broken += 1
        if self.broken <= (self.block.crews or self.broken):
            self.schedule(1 / MTTR, self.repair)
        if self.idle:
            self.idle -= 1
            self.start()
        else:
            self.running -= 1

    def repair(self):
        self.broken -= 1
        if self.block.crews and self.broken >= self.block.crews:
            self.schedule(1 / MTTR, self.repair)
        if self.block.standby and self.running == self.block.required:
            self.idle += 1
        else:
            self.running += 1
            self.start()

    def shock(self):
        self.shocked = True
        self.schedule(1 / MTTR, self.recover)

    def recover(self):
        self.shocked = False
        if self.block.common_cause:
            self.schedule(self.block.common_cause * self.rate, self.shock)


def outages(blocks, chance):
    """The start and end of each outage, for ever, from all systems working."""
    now, events = 0, []

    def schedule(rate, event):
        heapq.heappush(events, (now + chance.expovariate(rate), id(event), event))

    groups = [Group(block, schedule) for block in blocks for _ in range(block.count)]
    began = None
    while True:
        now, _, event = heapq.heappop(events)
        event()
        down = any(group.down for group in groups)
        if down and began is None:
            began = now
        elif began is not None and not down:
            yield began, now
            began = None


def agrees_with(samples):
    """Their mean, give or take four standard errors, which must be a tight enough test to mean something."""
    mean, error = statistics.fmean(samples), statistics.stdev(samples) / len(samples) ** 0.5
    assert error < 0.02 * mean
    return pytest.approx(mean, abs=4 * error)


CONFIGURATIONS = {
    "active": [Block(system="Radio", required=5, installed=6, count=2)],
    "cold standby, one crew": [Block(system="Radio", required=4, installed=6, standby=True, crews=1)],
    "two kinds, common cause": [
        Block(system="Radio", required=6, installed=8, crews=2, common_cause=0.2),
        Block(system="Server", required=1, installed=2, count=2, common_cause=0.1),
    ],
}


@pytest.mark.parametrize("blocks", CONFIGURATIONS.values(), ids=CONFIGURATIONS)
def test_long_run_downtime_and_outage_frequency(blocks):
    batches, span = 50, 150_000
    down, begun = [0] * batches, [0] * batches
    for start, end in outages(blocks, random.Random(1)):
        if start >= batches * span:
            break
        down[int(start // span)] += (end - start) / span
        begun[int(start // span)] += 1 / span
    assert unavailability(blocks, RATES, MTTR) == agrees_with(down)
    assert outages_an_hour(blocks, RATES, MTTR) == agrees_with(begun)


@pytest.mark.parametrize("blocks", CONFIGURATIONS.values(), ids=CONFIGURATIONS)
def test_time_to_the_first_outage(blocks):
    chance = random.Random(2)
    times = [next(outages(blocks, chance))[0] for _ in range(5000)]
    first = FirstOutage.of(blocks, RATES, MTTR)
    assert first.mean_hours == agrees_with(times)
    period = 0.7 * first.mean_hours
    assert first.chance_within(period) == agrees_with([time <= period for time in times])
