"""The prices that minimise the model's free energy, by Newton's method.

They make each row's mean load and slack add up to its capacity. As the temperature falls, the
model then tends to the linear relaxation.
"""

import numpy as np

from knaplab.kernels.jit import kernel
from knaplab.model.problem import Floats, Ints
from knaplab.solvers.beam.model import CERTAIN, GibbsModel, Sums, evaluate, mean_slack
from knaplab.solvers.choices.columns import CALL_WORK, Columns, least_value
from knaplab.solvers.steps import Steps

GRADIENT_STEPS = 40
NEWTON_STEPS = 30
HIGHEST_PRICE = 1e40  # where nothing fits, prices rise without end


def _newton_step(columns: Columns, model: GibbsModel, sums: Sums) -> Steps[tuple[Floats, float]]:
    """The relative change of each price, and the fall in energy that it promises."""
    tau, prices = model.temperature, model.prices
    scale, slack = prices / tau, mean_slack(prices, tau)
    spare = (columns.capacities - sums.loads + columns.give) * scale
    # With `spare` as the barrier's curvature, a loose row's price falls into place in one step.
    gradient, barrier = spare - slack * scale, np.maximum(np.abs(spare), 1)
    if len(sums.hessian) < len(prices):
        diagonal = sums.hessian[0] * scale**2 + barrier
        step = yield from _conjugate_gradients(columns, model, barrier, diagonal, -gradient)
    else:
        lower = sums.hessian * scale * scale[:, None]
        hessian = lower + lower.T
        np.fill_diagonal(hessian, lower.diagonal() * (1 + 1e-10) + barrier)
        step = -np.linalg.solve(hessian, gradient).astype(float)
        yield len(prices) ** 3 // 100 + 2 * hessian.size
    return step, -tau * float(gradient @ step)


def _conjugate_gradients(
    columns: Columns, model: GibbsModel, barrier: Floats, diagonal: Floats, residual: Floats
) -> Steps[Floats]:
    """Solve for a Newton step roughly, with no matrix; SciPy's solver could not pause."""
    doubtful = np.flatnonzero(np.abs(model.logits) < CERTAIN)
    chances, overlaps = model.chances[doubtful], np.empty(len(doubtful))
    scale, step = model.prices / model.temperature, np.zeros_like(residual)
    direction = residual / diagonal
    size = first_size = residual @ direction
    entries = len(columns.rows) * len(doubtful) // len(model.logits)
    for _ in range(GRADIENT_STEPS):
        if not size > 1e-3 * first_size:
            break
        loads = np.zeros_like(step)
        _times_covariance(columns, doubtful, chances, scale * direction, overlaps, loads)
        image = scale * loads + barrier * direction
        length = size / (direction @ image)
        step, residual = step + length * direction, residual - length * image
        size, last_size = residual @ (residual / diagonal), size
        direction = residual / diagonal + size / last_size * direction
        yield entries + CALL_WORK // 2
    return step


@kernel(allocates=False, fastmath=True)
def _times_covariance(
    columns: Columns, items: Ints, chances: Floats, vector: Floats, overlaps: Floats, into: Floats
) -> None:
    first, mean = 0, 0.0
    for last, item in enumerate(items):
        overlap = 0.0
        for entry in range(columns.starts[item], columns.starts[item + 1]):
            overlap += vector[columns.rows[entry]] * columns.weights[entry]
        overlaps[last], mean = overlap, mean + chances[last] * overlap
        if last + 1 < len(items) and columns.choices[items[last + 1]] == columns.choices[item]:
            continue
        for place in range(first, last + 1):
            share = chances[place] * (overlaps[place] - mean)
            for entry in range(columns.starts[items[place]], columns.starts[items[place] + 1]):
                into[columns.rows[entry]] += share * columns.weights[entry]
        first, mean = last + 1, 0.0


def settle(
    columns: Columns, tau: float, prices: Floats, variance: float = 0.0
) -> Steps[GibbsModel]:
    """Damped Newton steps from `prices`; `variance` is a guess at the model's own."""
    model, energy, sums = yield from evaluate(columns, prices, tau, variance)
    hopeless = 2 * least_value(columns) - columns.sizes.sum()
    for _ in range(NEWTON_STEPS):
        step, promise = yield from _newton_step(columns, model, sums)
        if not promise > 0.02 * tau or model.bound < hopeless:
            break
        for length in 0.3 ** np.arange(12):
            prices = np.minimum(model.prices * np.clip(1 + length * step, 0.05, 20), HIGHEST_PRICE)
            trial = yield from evaluate(columns, prices, tau, model.variance)
            if trial[1] < energy:
                break
        else:
            break
        model, energy, sums = trial
    return model


def settle_for(
    columns: Columns, value: float, heat: float, tau: float, prices: Floats
) -> Steps[GibbsModel | None]:
    """From a nearby model, about `heat` times the one that expects `value`; None if none can."""
    model = yield from settle(columns, tau, prices)
    for _ in range(3):
        if model.bound < value - 0.01:
            return None
        ratio = max(model.bound - value, 0.01) / max(model.bound - model.value, 1e-9)
        factor = min(max(heat * ratio**0.75, 0.3), 3.0)
        if 0.9 < factor < 1.1:
            break
        model = yield from settle(columns, model.temperature * factor, model.prices)
    return model
