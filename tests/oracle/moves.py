"""The eight moves. Each returns the new routes, or None where it does not exist.

As a cut, an index lies before its stop.
"""


def cross1(one, other, i, j, size):
    if i > len(one) or j > len(other):
        return None
    return [one[:i] + other[j:], other[:j] + one[i:]]


def cross2(one, other, i, j, size):
    if i > len(one) or j > len(other):
        return None
    return [one[:i] + other[:j][::-1], other[j:][::-1] + one[i:]]


def shift(one, other, i, j, size):
    if i + size > len(one) or j > len(other):
        return None
    return [one[:i] + one[i + size :], other[:j] + one[i : i + size] + other[j:]]


def exchange(one, other, i, j, size):
    if i + size > len(one) or j >= len(other):
        return None
    return [[*one[:i], other[j], *one[i + size :]], other[:j] + one[i : i + size] + other[j + 1 :]]


def swap(one, other, i, j, size):
    if i == j or max(i, j) >= len(one):
        return None
    stops = list(one)
    stops[i], stops[j] = stops[j], stops[i]
    return [stops]


def _relocated(one, i, j, size):
    run = one[i : i + size]
    if len(run) < size or j > len(one) or i <= j <= i + size:
        return None
    before, after = ([node for node in part if node not in run] for part in (one[:j], one[j:]))
    return [before + run + after]


def insert(one, other, i, j, size):
    return _relocated(one, i, j, 1)


def or_opt(one, other, i, j, size):
    return _relocated(one, i, j, 2)


def two_opt(one, other, i, j, size):
    start, end = sorted((i, j))
    if end - start < 2 or end > len(one):
        return None
    return [one[:start] + one[start:end][::-1] + one[end:]]


MOVES = {
    move.__name__: move for move in (cross1, cross2, shift, exchange, swap, insert, or_opt, two_opt)
}
