import pytest
import trailbound as tb
from networks import network


def test_the_stepwise_engine():
    model, [x, y] = network(2, [10, 20])
    model.add(tb.Table([x], [1, 6]))
    model.add(tb.AllDifferent([x, y], weight=7))
    supported = tb.Engine(model, consistency="gac")
    assert (supported.bound, supported.unary_cost(x, 20)) == (1, 5)
    engine = tb.Engine(model)  # A pooled move leaves part of that cost inside the function.
    assert engine.bound == 1 and 0 < engine.unary_cost(x, 20) <= 5
    with engine.pushed():
        engine.set_upper_bound(6)
        assert engine.propagate() and set(engine.removed) == {(x, 20), (y, 10)}
        engine.assign(y, 10)
        assert not engine.propagate() and engine.bound == tb.FORBIDDEN
    assert engine.set_domains([[20], [20]]) and engine.bound == 13
    with pytest.raises(tb.Error, match="no level"):
        engine.pop()


def test_the_engine_bounds_wide_ranges_and_says_why():
    model = tb.Model()
    a, b, c = (model.add_variable(name, range(10**12)) for name in "abc")
    model.add(tb.NoOverlap([tb.Activity(a, 10**9), tb.Activity(b, 10**9)]))
    model.add(tb.Sum([b], high=0, weight=1))
    engine = tb.Engine(model)
    engine.assign(c, 7)
    engine.set_bounds(a, high=5)
    engine.remove(b, 10**9)
    assert engine.propagate() and engine.bounds(b) == (10**9 + 1, 10**12 - 1)
    assert engine.explain((b, ">=", 10**9)) == [(a, "<=", 5)]
    assert engine.bound == 10**9 + 1
    assert engine.explain_bound() == [(a, "<=", 5), (b, "!=", 10**9)]
    assert engine.domain(a) == list(range(6))
    with pytest.raises(tb.Error, match="use its bounds"):
        engine.domain(b)
    with engine.pushed():
        engine.restrict(b, [3, 9])
        assert not engine.propagate()
        assert engine.explain_failure() == [(a, "<=", 5), (b, "<=", 9)]
    assert engine.set_domains([[2 * 10**9], [0, 4], [1]]) and engine.bound == 0
