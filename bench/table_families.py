"""Random binary networks: those of Cooper, de Givry and Schiex's OSAC paper, and a grid."""

import itertools
import math
from collections.abc import Iterable
from random import Random

from bench.wcsp import Network


def _add_constraints(
    rng: Random, network: Network, edges: Iterable[tuple[int, int]], tightness: int
) -> None:
    """On each edge, `tightness` percent of the pairs of values cost 1."""
    pairs = list(itertools.product(range(network.values), repeat=2))
    allowed = round(len(pairs) * (100 - tightness) / 100)
    for edge in sorted(edges):
        network.table(edge, 1, dict.fromkeys(sorted(rng.sample(pairs, allowed)), 0))


def max_csp(
    rng: Random, n: int, *, values: int = 10, density: int = 25, tightness: int = 90
) -> Network:
    """Random Max-CSP on n variables, with `density` percent of their pairs constrained."""
    network = Network(n, values)
    edges = list(itertools.combinations(range(n), 2))
    _add_constraints(rng, network, rng.sample(edges, round(len(edges) * density / 100)), tightness)
    return network


def sparse_max_csp(rng: Random, n: int, *, values: int = 10, tightness: int) -> Network:
    """Random Max-CSP on n variables of mean degree 5."""
    network = Network(n, values)
    edges = list(itertools.combinations(range(n), 2))
    _add_constraints(rng, network, rng.sample(edges, min(len(edges), 5 * n // 2)), tightness)
    return network


def clique_tree(
    rng: Random,
    height: int,
    *,
    clique: int = 6,
    separator: int = 2,
    values: int = 5,
    tightness: int = 70,
) -> Network:
    """Max-CSP on a binary tree of cliques of that height, numbered from the root down."""
    fresh = itertools.count()
    cliques = [list(itertools.islice(fresh, clique))]
    for child in range(1, 2**height - 1):
        shared = sorted(rng.sample(cliques[(child - 1) // 2], separator))
        cliques.append([*shared, *itertools.islice(fresh, clique - separator)])
    network = Network(next(fresh), values)
    edges = {edge for members in cliques for edge in itertools.combinations(members, 2)}
    _add_constraints(rng, network, edges, tightness)
    return network


def grid(rng: Random, n: int, *, values: int = 4) -> Network:
    """A Potts model on n variables, laid out in rows as near to a square as they go."""
    network = Network(n, values, top=1_000_000_000)
    width = math.isqrt(n)
    agree: dict[tuple[int, ...], int] = {(a, a): 0 for a in range(values)}
    for x in range(n):
        network.unary(x, [rng.randint(0, 9) for _ in range(values)])
        if x % width:
            network.table([x - 1, x], rng.randint(1, 5), agree)
        if x >= width:
            network.table([x - width, x], rng.randint(1, 5), agree)
    return network
