"""A tie makes the kernel take two flights as one step. That must neither let a line through nor hide one."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from crewplan.generation.kernel.records import NONE
from crewplan.generation.network import Network
from crewplan.generation.pricing import CLOSED, Effort, Prices
from crewplan.generation.shard_search import ShardSearch
from crewplan.rules import rules_for
from tests.generation.test_pricing import offered_lines
from tests.generation.weeks import rows_of, shuttle_week


def tied_prices(network, draw):
    """About every other flight is tied to the first that it connects with."""
    count = len(network.flights)
    firsts, seconds = np.array(list(product(range(count), repeat=2)), np.int32).T
    followers = np.full(len(network.rows), NONE, np.int32)
    connects = network.connects(firsts, seconds)
    for first, second in zip(firsts[connects], seconds[connects], strict=True):
        if followers[first] == NONE and second not in followers and draw.random() < 0.4:
            followers[first] = second
    rows = np.full(len(network.rows), CLOSED)
    rows[:count] = draw.uniform(0.1, 1, count)
    return Prices(rows, 0, 0, 20, Effort.BROAD, followers)


def keeps_ties(network, line, followers):
    for duty in line.duties:
        rows = [NONE if each.is_positioning else network.row_at(each) for each in duty.activities]
        for first, second in pairwise([NONE, *rows, NONE]):
            is_tied = (first != NONE and followers[first] != NONE) or (second != NONE and second in followers)
            if is_tied and (first == NONE or followers[first] != second):
                return False
    return True


@pytest.mark.parametrize("variant", ["own", "easa", "faa117"])
@pytest.mark.parametrize("seed", range(6))
def test_lines_under_ties_are_legal_and_keep_them(variant, seed):
    network = Network(rules_for(shuttle_week(variant, seed), "X"))
    search, prices = ShardSearch(network), tied_prices(network, np.random.default_rng(seed))
    lines = [line for shard in network.shards() for line in offered_lines(network, shard, search.price(shard, prices))]
    assert any((prices.followers[rows_of(network, line)] != NONE).any() for line in lines)
    for line in lines[::3]:
        assert network.rules.breaches(line) == []
        assert keeps_ties(network, line, prices.followers)


@pytest.mark.parametrize("seed", range(6))
def test_ties_along_the_best_line_do_not_lose_it(seed):
    week = shuttle_week("own", seed)
    week = replace(week, settings=week.settings.model_copy(update={"rules": type(week.settings.rules)()}))
    network = Network(rules_for(week, "X"))
    search, shard = ShardSearch(network), network.shards()[seed]
    loose = replace(tied_prices(network, np.random.default_rng(seed)), followers=np.zeros(0, np.int32))
    loose = replace(loose, effort=Effort.EXACT)
    best = search.price(shard, loose)
    followers = np.full(len(network.rows), NONE, np.int32)
    for duty in offered_lines(network, shard, best)[0].duties:
        for first, second in pairwise(duty.activities):
            if not (first.is_positioning or second.is_positioning):
                followers[network.row_at(first)] = network.row_at(second)
    assert (followers != NONE).any()
    assert search.price(shard, replace(loose, followers=followers)).ceiling == pytest.approx(best.ceiling)
