"""How much work the last pass has left, and how long work takes."""

import math
from dataclasses import dataclass

from knaplab.solvers.steps import ITERATIONS_PER_SECOND, WORK_PER_ITERATION

MOST_SAMPLES = 20  # older ones fade
MEMORY = 2e10  # the pace is that of about so much recent work


@dataclass
class Outlook:
    left: float = math.inf  # by the samples, less what has been done since
    samples: float = 0  # that count: they fade as the work goes on
    best: int = 0  # the best value when they were drawn
    # Of the trees of late, starting from a nominal pace.
    work: float = 1e6
    nodes: float = 1e3
    seconds: float = 1e6 / (ITERATIONS_PER_SECOND * WORK_PER_ITERATION)
    since: float = 0.0  # the last pass's work since the latest sample

    @property
    def likely_left(self) -> float:
        """The longer a pass has outlasted its samples, the longer it is likely to go on."""
        return max(self.left, self.since / 4)

    def seconds_for(self, work: float) -> float:
        """On one core."""
        return work * self.seconds / self.work

    def note_pace(self, work: int, nodes: int, seconds: float) -> None:
        kept = math.exp(-work / MEMORY)
        self.work = kept * self.work + work
        self.nodes = kept * self.nodes + nodes
        self.seconds = kept * self.seconds + seconds

    def note_progress(self, work: float) -> None:
        self.since += work
        if self.samples and self.left:
            before, self.left = self.left, _less(self.left, work)
            self.samples = max(self.samples * (self.left / before) ** 2, 0.01)

    def note_sample(self, nodes: float, done_since: int, best: int) -> None:
        """A better selection shrinks the tree, so the samples before it count for little."""
        left = _less(nodes * self.work / self.nodes, done_since)
        earlier = min(self.samples, MOST_SAMPLES - 1 if best == self.best else 1)
        self.samples, self.best, self.since = earlier + 1, best, 0.0
        self.left = self.left + (left - self.left) / self.samples if earlier else left


def _less(left: float, done: float) -> float:
    """A forecast that proves too low fades away, but never runs out."""
    return max(left - done, left / 2)
