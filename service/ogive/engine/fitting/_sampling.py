"""The sampling error of an estimate when the errors are not those that its estimator assumed.

Each function takes the `influence` of the whitened errors on the standardised coordinates, a row
for each coordinate, and returns those coordinates' covariance. Under the estimator's own
assumptions it is the identity.
"""

import numpy as np
from scipy.special import chdtrc, stdtrit

from ogive.engine.fitting._counts import CountNoise, counts_and_means, expected_counts, new_counts
from ogive.engine.fitting.solution import Solution
from ogive.engine.kernels.compiler import Matrix
from ogive.engine.kernels.whitening import whiten_transposed

# A total may fall at this share of its steps, by corrections, and still be a sum of counts.
_MOST_FALLS = 0.05
# Errors that persist this long cannot be told from differences between replicates.
_LASTING = 0.8


def is_running_total(solution: Solution) -> bool:
    """Whether errors add up. Where they fade, as in measurements, the values often fall."""
    y = solution.y
    if solution.level or solution.paths is not None or solution.is_exact:
        return False
    falls = int((y[1:] < y[:-1]).sum())
    return bool(y.min() >= 0) and falls <= max(_MOST_FALLS * y.size, 1)


def of_running_total(solution: Solution, influence: Matrix) -> Matrix:
    """The error of each new count stays in every later total."""
    frame = solution.problem.frame
    floor = solution.estimates.get("baseline", 0.0)
    counts, means = new_counts(solution.y - floor), expected_counts(solution.fitted - floor)
    if floor:
        counts[0] = np.rint(counts[0])
    noise = CountNoise.of(counts, means, solution.problem.constraints.free_count)
    variances = noise.allowing_for_error(counts, means, solution.critical) / frame.size**2
    by_total = influence.copy()
    whiten_transposed(solution.problem.objective.whitening, by_total)
    by_count = by_total[:, ::-1].cumsum(axis=1)[:, ::-1]
    return np.asarray((by_count * variances) @ by_count.T)


def of_counts(solution: Solution, influence: Matrix, noise: CountNoise) -> Matrix:
    """The new counts vary as `noise` says, and not as the likelihood does."""
    counts, means = counts_and_means(solution.problem, solution.theta)
    assumed = means * (1 + solution.problem.objective.dispersion * means)
    variances = noise.allowing_for_error(counts, means, solution.critical)
    variances = np.minimum(variances, 100 * np.maximum(noise.variances(means), assumed))
    return np.asarray((influence * variances / assumed) @ influence.T)


def between_replicates(solution: Solution, influence: Matrix, errors: Matrix) -> Matrix | None:
    """From how far each replicate pulls the estimate; None if `errors` alone explain that."""
    if solution.paths is None:
        return None
    firsts = np.flatnonzero(np.diff(solution.paths, prepend=-1))
    pulls, count = np.add.reduceat(influence * errors, firsts, axis=1), firsts.size
    # A replicate with a share 1/count of the points pulls with the variance 1/count.
    differ = chdtrc(pulls.shape[0] * (count - 1), count * float((pulls**2).sum())) < 0.05
    if not (differ or (solution.errors and solution.errors.persistence > _LASTING)):
        return None
    correction = count / (count - 1) * (stdtrit(count - 1, 0.975) / solution.critical) ** 2
    return np.asarray(correction * pulls @ pulls.T)


def at_least(root: Matrix, covariance: Matrix) -> Matrix:
    """A root of a covariance that is, in every direction, no less than either of these."""
    inverse = np.linalg.inv(root)
    variances, axes = np.linalg.eigh(inverse @ covariance @ inverse.T)
    return np.asarray(root @ axes * np.sqrt(np.maximum(variances, 1.0)))
