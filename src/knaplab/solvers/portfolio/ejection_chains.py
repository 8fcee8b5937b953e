"""What must change with an item: a chain is its flip, and whatever flips its groups then demand."""

from typing import NamedTuple

import numpy as np

from knaplab.kit import kernel
from knaplab.model.problem import Bools, Floats, Groups, Ints
from knaplab.solvers.exact.presolve.cores import RuledCores
from knaplab.solvers.exact.presolve.links import Links

LONGEST_CHAIN = 40
SCANNED = 30_000_000  # members of groups, in one sweep over the items


class Chains(NamedTuple):
    """Each chain is taken back once it has been followed."""

    groups: Groups
    links: Links
    merits: Floats  # profit less the price of the rules that chains do not mend
    mended: Bools  # the groups that they do
    selected: Bools
    tallies: Ints
    chain: Ints
    chained: Bools


def chains_from(cores: RuledCores, selected: Bools) -> Chains:
    groups, root, items = cores.problem.groups, cores.root, len(selected)
    mended = np.diff(groups.starts) <= max(SCANNED // max(len(groups.members), 1), 64)
    refunds = (root.group_prices * mended)[groups.owners] * groups.signs
    merits = root.gains + np.bincount(groups.members, refunds, items)
    scratch = np.empty(LONGEST_CHAIN, np.int64), np.zeros(items, np.bool_)
    tallies = groups.tallies(selected)
    return Chains(groups, cores.links, merits, mended, selected.copy(), tallies, *scratch)


@kernel(allocates=False)
def flip_all(chains: Chains, items: Ints) -> None:
    for item in items:
        _flip(chains, item)


@kernel(allocates=False)
def follow_chains(chains: Chains, items: Ints, losses: Floats, marks: Bools) -> None:
    """Note the merit that each item's chain would lose, and mark its members."""
    for place, item in enumerate(items):
        losses[place] = 0.0
        for member in chains.chain[: _extend(chains, item)]:
            losses[place] -= chains.merits[member] * (2 * chains.selected[member] - 1)
            marks[member], chains.chained[member] = True, False
            _flip(chains, member)


@kernel(allocates=False, forceinline=True)
def _extend(chains: Chains, first: int) -> int:
    """Flip a chain; returns its length."""
    groups, links, done, length = chains.groups, chains.links, 0, 1
    chains.chain[0], chains.chained[first] = first, True
    _flip(chains, first)
    while done < length:
        item = chains.chain[done]
        done += 1
        for link in range(links.starts[item], links.starts[item + 1]):
            group = links.groups[link]
            push = links.signs[link] * (2 * chains.selected[item] - 1)
            limit = groups.most[group] if push > 0 else groups.least[group]
            if push * (chains.tallies[group] - limit) <= 0 or not chains.mended[group]:
                continue
            partner = _partner(chains, group, -push)
            if partner >= 0 and length < LONGEST_CHAIN:
                chains.chain[length], chains.chained[partner] = partner, True
                length += 1
                _flip(chains, partner)
    return length


@kernel(allocates=False, forceinline=True)
def _partner(chains: Chains, group: int, push: int) -> int:
    """The member whose flip moves the tally by `push` and gains most; -1 if there is none."""
    groups, partner, most = chains.groups, -1, -np.inf
    for entry in range(groups.starts[group], groups.starts[group + 1]):
        item = groups.members[entry]
        way = 1 - 2 * chains.selected[item]
        if way * groups.signs[entry] == push and not chains.chained[item]:
            gain = way * chains.merits[item]
            if gain > most:
                partner, most = item, gain
    return partner


@kernel(allocates=False, forceinline=True)
def _flip(chains: Chains, item: int) -> None:
    links, way = chains.links, 1 - 2 * chains.selected[item]
    chains.selected[item] = way > 0
    for link in range(links.starts[item], links.starts[item + 1]):
        chains.tallies[links.groups[link]] += way * links.signs[link]
