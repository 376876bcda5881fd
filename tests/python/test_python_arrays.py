import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import trailbound as tb


def random_key(rng, shape, vary):
    """An index with expressions in it, and the same with their values."""
    key, axis, common = [], 0, rng.choice([(2,), (3,), (2, 1), (1, 3), (2, 3)])
    while axis < len(shape) and rng.random() < 0.9:
        n, kind = shape[axis], rng.choice(["int", "slice", "new", "...", "mask", *"xxaaal"])
        own = common[rng.randrange(len(common)) :]
        places = np.array([rng.randrange(-n, n) for _ in range(np.prod(own))]).reshape(own)
        first = int(places.flat[0])
        if kind == "...":
            if all(given is not ... for given, _ in key):
                key.append((..., ...))
                axis += rng.randint(0, len(shape) - axis)
                key += [(vary(0), 0)] * (len(shape) - axis)
            break
        same = {
            "int": first,
            "slice": slice(rng.choice([None, 1]), None, rng.choice([1, 2, -1])),
            "new": None,
            "mask": np.arange(n) % 2 == 0,
            "a": places,
        }
        if kind == "x":
            key.append((vary(first), first))
        elif kind == "l" or (kind == "a" and rng.random() < 0.6):
            mixed = np.frompyfunc(lambda i: vary(i) if rng.random() < 0.8 else i, 1, 1)(places)
            key.append((mixed.tolist() if kind == "l" else tb.array(mixed), places))
        else:
            key.append((same[kind], same[kind]))
        axis += kind != "new"
    return tuple(given for given, _ in key), tuple(known for _, known in key)


def test_indexing_is_numpys_on_random_shapes():
    model = tb.Model()
    xs = model.add_variables("x", 11, range(-5, 6))
    model.require(xs == np.arange(-5, 6))
    solution, compared = tb.solve(model).solution, 0
    for seed in range(600):
        rng = random.Random(seed)
        shape = [rng.randint(1, 4) for _ in range(rng.randint(1, 4))]
        numbers = np.arange(np.prod(shape)).reshape(shape)
        ours = tb.array(numbers) if seed % 3 else numbers + xs[5]
        key, known = random_key(rng, shape, lambda value: xs[value + 5])
        try:
            wanted = numbers[known]
        except IndexError:
            with pytest.raises(IndexError):
                ours[key]
            continue
        found = ours[key]
        assert np.shape(found) == np.shape(wanted), seed
        assert solution[np.ravel(found).tolist()] == np.ravel(wanted).tolist(), seed
        compared += 1
    assert compared > 450


def test_what_would_be_misread_is_read_rightly_or_refused():
    model = tb.Model()
    x = model.add_variables("x", 3, range(3))
    for cause, slip in {
        "cannot be a mask": lambda: x[x > 1],
        "a mask": lambda: x[x[0] == 1],
        "tb.allowed": lambda: x[0].isin([(0, 1)]),
        "single values": lambda: tb.count([(x[0], x[1])], 1),
        "give one list": lambda: tb.all_different((x[0], x[1]), (x[1], x[2])),
        "of one length": lambda: tb.all_different([(x[0], x[1]), x[2]]),
    }.items():
        with pytest.raises(TypeError, match=cause):
            slip()
    flags = tb.array([False, np.True_, np.True_, 0, x[0] == 1])
    assert model.value_of((~flags).sum(), [0, 0, 0]) == 3
    assert model.value_of(flags[1] + flags[2], [0, 0, 0]) == 2
    assert len(x[tb.array([1, 5, 7]) > 2]) == 2


def test_a_matrix_is_stored_once_and_read_again_when_it_changes():
    model = tb.Model()
    x = model.add_variables("x", 30, range(30))
    far, flat = tb.array(np.arange(900).reshape(30, 30)), list(range(900))
    rows = far.tolist()
    for a in x:
        for b in x[:5]:
            model.minimize([far[a, b], tb.element(flat, 30 * a + b), tb.element(rows, a, b)])
    assert len(pickle.dumps(model)) < 150 * 900  # A copy for each use would be 24 times that.
    terms = [far[x[0], x[1]], tb.element(flat, x[0]), tb.element(rows, x[0], x[1])]
    far[0][0], flat[0], rows[0][0] = 7, x[2] + 8, 9
    terms += [far[x[0], x[1]], tb.element(flat, x[0]), tb.element(rows, x[0], x[1])]
    terms = pickle.loads(pickle.dumps(terms))
    assert [model.value_of(term, [0] * 30) for term in terms] == [0, 0, 0, 7, 8, 9]


@pytest.mark.parametrize("maximize", [False, True])
def test_decimals_may_stand_anywhere_in_a_linear_cost(maximize):
    model = tb.Model(decimals=3, maximize=maximize)
    x, y = model.add_variables("", 2, range(3))
    price = [[0.5, 1.25, 2], [3, 0.1, 0.75], [-1.5, 0, 4]]
    model.minimize(0.1 * x - Decimal("0.25") * (y - 1.5) + Fraction(1, 2), 2)
    model.reward(tb.array(price)[x, y] * (x + 1) + 0.2 * tb.element(np.float32([0.1, 2, 3]), y))
    model.minimize(tb.if_else(y > 0, 0.5 * (4 // y), 1.5))
    model.penalize([x == 1, y <= 0], [0.125, 3], per_unit=True)
    model.minimize(tb.array([[x, y], [y, 1]]), np.array([1.5, -2]))
    for solution in (listed := list(tb.solutions(model))):
        a, b = solution
        costs = [
            2 * (0.1 * a - 0.25 * (b - 1.5) + 0.5),
            -price[a][b] * (a + 1) - 0.2 * [0.1, 2, 3][b],
            0.5 * (4 // b) if b else 1.5,
            0.125 * abs(a - 1) + 3 * b,
            1.5 * (a + b) - 2 * (b + 1),
        ]
        sign = -1 if maximize else 1
        assert model.evaluate(solution).by_function == pytest.approx([sign * c for c in costs])
        assert solution.cost == pytest.approx(sign * sum(costs))
    assert len(listed) == 9


def test_rounding_a_cost_matrix_is_counted():
    model = tb.Model(decimals=2, round=True)
    x, y = model.add_variables("", 2, range(4))
    far = np.sqrt(np.arange(16).reshape(4, 4))
    model.minimize([3 * tb.array(far)[x, y], x * (1 / 3)])
    errors = [abs(s.cost - 3 * far[s[x], s[y]] - s[x] / 3) for s in tb.solutions(model)]
    assert 0.01 < max(errors) <= model.rounding_error <= 0.03


def test_each_variable_may_have_its_own_domain():
    model = tb.Model()
    x = model.add_variables("x", (2, 3), [range(2), [5, 3], ["a", "b", "c"]])
    y = model.add_variables("y", (2, 2), [[range(1)], [range(4, 6)]])
    assert [model.values(v) for v in x[1]] == [[0, 1], [5, 3], [0, 1, 2]]
    assert [model.bounds(v) for v in y.flat] == [(0, 0), (0, 0), (4, 5), (4, 5)]
    with pytest.raises(tb.Error, match="do not fit"):
        model.add_variables("z", 3, [range(2), range(3)])
    assert len(model.variables) == 10


def test_pandas_objects_match_by_label_and_their_labels_come_back():
    pd = pytest.importorskip("pandas")
    cost = pd.DataFrame([[4, 2, 8], [4, 3, 7], [3, 1, 6]], ["ann", "bob", "cy"], list("pqr"))
    model = tb.Model()
    does = model.add_variables("does", cost, range(2))
    model.require([does.sum(axis=0) == 1, does.sum(axis=1) == 1, does.loc["cy", "r"] == 0])
    model.require(
        does @ pd.Series([0, 0, 1], list("rqp")) <= pd.Series([0, 1, 1], list(cost.index))
    )
    model.minimize(cost.iloc[::-1, [1, 2, 0]] * does)
    model.minimize(does, cost.iloc[::-1])
    solution = tb.solve(model).solution
    assert does[0, 1].name == "does[ann,q]" and solution.cost == 24
    assert solution[does].idxmax(axis=1).to_dict() == {"ann": "q", "bob": "r", "cy": "p"}
    assert solution[(does * cost).sum(axis=1)].to_dict() == {"ann": 2, "bob": 7, "cy": 3}
    assert solution[does.copy().T].loc["r", "bob"] == solution[does[1]]["r"] == 1
    with pytest.raises(ValueError, match="do not match"):
        does * pd.Series([1, 2, 3], list("pqs"))

    who = model.add_variable("who", ["cy", "ann"])
    job = model.add_variables("job", pd.Index(["first"]), ["r", "p"])
    assert model.value_of(tb.element(cost, who, job[0]), {who: "ann", job[0]: "r"}) == 8
    is_ann = tb.element(np.array(["ann", "cy"]), does[0, 0]) == who
    assert model.value_of(is_ann, {who: "ann", does[0, 0]: 0}) == 1
    assert model.value_of(tb.element({"ann": 5, "cy": 9}, who), {who: "cy"}) == 9
