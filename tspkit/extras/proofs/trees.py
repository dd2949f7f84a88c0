"""Held and Karp's 1-tree bound for a TSP of any size, in memory that is linear in the cities.

A tour is a spanning tree plus the longer of its two edges at city 0. Adding a penalty to every
edge at a city adds the same to every tour, so any penalties give a bound; subgradient steps on a
sparse graph look for good ones, and `_certify` turns them into a bound for the complete graph.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import depth_first_order, minimum_spanning_tree
from scipy.spatial import KDTree

from tspkit.extras.proofs.highs import seconds_left
from tspkit.problems import metrics
from tspkit.problems.tsp import TSP

MOST_EDGES = 2_000_000
ASCENT_NEIGHBOURS = 6
ROUNDS, STEPS_PER_ROUND = 8, 60


def neighbours(instance: TSP, count: int) -> np.ndarray:
    """The `count` nearest cities to each city, nearest first; the city itself is among them."""
    cities, rule = np.arange(instance.size), instance.rule
    if rule is None:
        return np.array([np.argsort(instance.distance(a, cities))[:count].copy() for a in cities])
    points = instance.points
    if rule in (metrics.GEO, metrics.GREAT_CIRCLE):  # chords are ordered as arcs are
        north, east = points[:, 0], points[:, 1]
        ring = np.cos(north)
        points = np.column_stack([ring * np.cos(east), ring * np.sin(east), np.sin(north)])
    norm = {metrics.MANHATTAN: 1, metrics.MAXIMUM: np.inf}.get(rule, 2)
    return KDTree(points).query(points, count, p=norm)[1]


def search(instance: TSP, deadline: float) -> Iterator[tuple[np.ndarray, float]]:
    """Yield a walk round each certified tree, which is a rough tour, and the tree's bound."""
    n = instance.size
    cities = np.arange(n)
    near = neighbours(instance, min(n, max(ASCENT_NEIGHBOURS + 1, MOST_EDGES // n)))
    wide = _graph(instance, cities[:, None], near)
    reach = instance.distance(cities, near[:, -1]) if near.shape[1] < n else np.full(n, np.inf)
    first_row = instance.distance(0, cities)
    a, b = _graph(instance, cities[:, None], near[:, : ASCENT_NEIGHBOURS + 1])[:2]
    penalty, step = np.zeros(n), 0.0
    for turn in range(ROUNDS + 1):
        tails, heads, bound = _certify(wide, reach, first_row, penalty)
        tree = sparse.csr_array((np.ones(n - 1), (tails, heads)), shape=(n, n))
        yield depth_first_order(tree, 0, directed=False, return_predecessors=False), bound
        if turn == ROUNDS or not seconds_left(deadline):
            return
        a, b, length = _graph(instance, np.append(a, tails), np.append(b, heads))
        step = step / 2 if turn else 0.1 * bound / n
        direction = np.zeros(n)
        for _ in range(STEPS_PER_ROUND):
            tree_edges = _spanning_tree(n, a, b, length + penalty[a] + penalty[b])
            ends = np.concatenate([a[tree_edges], b[tree_edges], [0, _closer(first_row, penalty)]])
            direction = 0.7 * (np.bincount(ends, minlength=n) - 2) + 0.3 * direction
            penalty += step * direction
            if seconds_left(deadline) < n / 100_000:  # leave time to certify
                break


def _graph(instance: TSP, a: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, ...]:
    """The distinct edges between cities `a` and `b`: lower ends, upper ends and lengths."""
    codes = np.sort((np.minimum(a, b) * np.int64(instance.size) + np.maximum(a, b))[a != b])
    low, high = np.divmod(codes[np.diff(codes, prepend=-1) > 0], instance.size)
    return low, high, instance.distance(low, high)


def _spanning_tree(n: int, a: np.ndarray, b: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """The indices of the edges of a minimum spanning tree. No edge may be given twice."""
    order = np.argsort(weight)
    ranks = np.arange(1, len(order) + 1)  # for scipy, a weight of 0 is no edge
    ends = a[order].astype(np.int32), b[order].astype(np.int32)  # SciPy 1.13 takes no others
    tree = minimum_spanning_tree(sparse.csr_array((ranks, ends), shape=(n, n)))
    return order[tree.data.astype(np.int64) - 1]


def _closer(first_row: np.ndarray, penalty: np.ndarray) -> int:
    """The city at the end of the second cheapest edge from city 0."""
    return 1 + int(np.argpartition((first_row + penalty)[1:], 1)[1])


def _certify(
    graph: tuple[np.ndarray, ...], reach: np.ndarray, first_row: np.ndarray, penalty: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """A tree, and a bound that holds although `graph` lacks most edges.

    A missing edge is at least as long as the `reach` of either end. Root any spanning tree at
    city 0 and hang each city whose edge to its parent is missing on city 0 instead, at the least
    that such an edge can cost: the result is a tree of the graph searched here, and no dearer.
    """
    n = len(penalty)
    a, b, length = (part[graph[0] > 0] for part in graph)
    missing = np.maximum(reach + penalty.min(), reach / 2 + (reach / 2 + penalty).min())
    to_root = (np.minimum(missing, first_row + penalty[0]) + penalty)[1:]
    weight = np.append(length + penalty[a] + penalty[b], to_root)
    a, b = np.append(a, np.zeros(n - 1, np.int64)), np.append(b, np.arange(1, n))
    tree = _spanning_tree(n, a, b, weight)
    last = _closer(first_row, penalty)
    closing = first_row[last] + penalty[0] + penalty[last]
    return a[tree], b[tree], weight[tree].sum() + closing - 2 * penalty.sum()
