"""The library folder, through MiniZinc itself. Its own decompositions are the judge."""

import re
import shutil

import pytest

pytestmark = pytest.mark.skipif(shutil.which("minizinc") is None, reason="needs minizinc")

VARIABLES = """include "globals.mzn"; include "trailbound.mzn";
array[0..3] of var 0..3: x; array[1..3] of var 1..2: y; var opt 0..2: o;
array[int, int] of int: next = [| 1, 2 | 0, 1 |];
"""
GLOBALS = {
    "all_different(x)": "fzn_all_different_int",
    "circuit(x)": "trailbound_circuit",
    "subcircuit(x)": "trailbound_subcircuit",
    "nvalue(y[1], x)": "fzn_nvalue",
    "among(y[2], x, {0, 2})": "fzn_among",
    "count(x, y[1], y[3])": "fzn_count_eq",
    "global_cardinality(x, [1, 2], [1, 0], [2, 1])": "fzn_global_cardinality_low_up",
    "sliding_sum(2, 4, 2, x)": "fzn_sliding_sum",
    "regular(y, 2, 2, next, 1, {1})": "trailbound_regular",
    "cumulative([x[1], x[2], x[3]], y, [1, 2, 1], 2)": "fzn_cumulative",
    "disjunctive([x[1], x[2], x[3]], [x[0], 1, y[1]])": "fzn_disjunctive",
    "disjunctive([o, x[2], x[3]], y)": "trailbound_disjunctive_strict_opt",
    "disjunctive([o, x[2], x[3]], [x[0], 1, 2])": "trailbound_disjunctive_opt",
    "cumulative([o, x[2], x[3]], y, [1, 2, 1], 2)": "trailbound_cumulative_opt",
}


def flat(minizinc, text):
    return minizinc("-c", "--no-output-ozn", "--output-fzn-to-stdout", text=text)


@pytest.mark.parametrize(
    ("form", "suffix"), [("%s", ""), ("%s \\/ p", "_imp"), ("%s xor p", "_reif")]
)
def test_globals_are_taken_whole(minizinc, form, suffix):
    rules = [
        f"var bool: p{i} :: output; constraint {form % call}{i if suffix else ''};"
        for i, call in enumerate(GLOBALS)
    ]
    names = set(re.findall(r"constraint (\w+)", flat(minizinc, VARIABLES + "".join(rules))))
    for name in GLOBALS.values():
        assert name + suffix in names or (suffix and name + "_reif" in names)


def test_globals_mean_what_their_decompositions_do(minizinc):
    calls = [call for call in GLOBALS if not re.search("circuit|regular|sliding", call)]
    text = (
        VARIABLES.replace('include "trailbound.mzn";', "")
        + f"""
        array[int] of var bool: holds :: output = [{", ".join(calls)}];
        array[int] of var int: shown :: output = [x[i] | i in 0..3] ++ y ++ [o default -1];
        constraint count(x, 0) <= 1 /\\ y[2] = y[3];
    """
    )
    ours, theirs = (
        sorted(map(str.strip, minizinc("-a", *more, text=text).split("-" * 10)))
        for more in ((), ("-G", "std"))
    )
    assert len(ours) > 1000
    assert ours == theirs


def test_soft_globals_are_functions(minizinc):
    calls = {
        "soft_all_different(x)": 2,
        "soft_all_different_pairs(x)": 3,
        "soft_global_cardinality(x, [1, 2], [0, 2], [1, 2])": 4,
        "soft_global_cardinality(x, [1, 2], [0, 2], [1, 2], [1, 10], [3, 1])": 26,
        "soft_global_cardinality_var(x, [1, 2], [0, 2], [1, 2])": 2,
        "soft_same([x[0], x[3]], [y[1], y[2]])": 2,
        "soft_nvalue(x, 3, 4)": 1,
        "soft_among(x, {1}, 0, 1)": 2,
        "soft_sequence(x, 2, {1}, 0, 1)": 2,
        "soft_sliding_sum(x, 2, 3, 3)": 3,
        "soft_regular(y, 2, 2, next, 1, {1})": 1,
        "soft_cumulative(x, array1d(0..3, [1, 2, 3, 1]), array1d(0..3, [1, 1, 2, 1]), 2)": 4,
        "soft_disjunctive(y, [1, 2, 2])": 3,
    }
    text = f"""{VARIABLES} array[int] of var int: costs :: output = [{", ".join(calls)}];
        constraint forall(i in 0..2)(x[i] * y[i + 1] = 2 /\\ x[i] + x[3] = 2 * y[i + 1]);
        constraint x[3] > y[1]; solve minimize sum(costs);"""
    assert f"costs = {list(calls.values())};" in minizinc(text=text)


@pytest.mark.parametrize(("name", "optimum"), [("roster", 19), ("cars", 4), ("courses", 15)])
def test_an_example_is_solved(minizinc, root, name, optimum):
    files = [root / f"examples/minizinc/{name}.{kind}" for kind in ("mzn", "dzn")]
    output = minizinc("--output-objective", "--output-mode", "dzn", *files)
    assert output.endswith(f"_objective = {optimum};\n{'-' * 10}\n{'=' * 10}\n")


def test_costs_are_recovered_from_the_objective(minizinc, root):
    files = [root / f"examples/minizinc/cars.{kind}" for kind in ("mzn", "dzn")]
    assert "mzn-stat: variables=10\n" in minizinc("-s", *files)


def solutions(minizinc, text, *flags):
    return sorted(map(str.strip, minizinc("-a", *flags, text=text).split("-" * 10)))


@pytest.mark.parametrize(
    "rule",
    [
        "regular_nfa(w, 2, 2, [| {1, 2}, {} | {2}, {1} |], 1, {2})",
        "regular_nfa(w, 2, 1..2, [| {1, 2}, {} | {2}, {1} |], 1, {2})",
        "cost_regular(w, 2, 2, [| 1, 2 | 0, 1 |], 1, {1}, [| 0, 1 | 5, 2 |], n)",
        "disjunctive_strict([o, 1], [n - 1, 1])",
    ],
)
def test_a_reified_global_is_true_just_where_it_holds(minizinc, rule):
    text = """include "globals.mzn"; array[1..3] of var 0..2: w; var 0..3: n; var opt 0..1: o;
        output [show([w[1], w[2], w[3], n, o])];"""
    holds = set(solutions(minizinc, f"{text} constraint {rule};"))
    # The product keeps MiniZinc from seeing whether the rule must hold.
    reified = f"{text} var 0..1: k; constraint (k = 1 <-> {rule}) /\\ k * (k + 1) = %d;"
    assert set(solutions(minizinc, reified % 2)) == holds
    fails = set(solutions(minizinc, reified % 0))
    assert len(holds) > 1 and holds & fails == {"=" * 10} and len(holds ^ fails) == 27 * 4 * 3
    assert not any(shown.split()[3] == "0," for shown in holds - fails if "disjunctive" in rule)


def test_rectangles_share_their_extents_and_lose_no_packing(minizinc):
    text = """include "diffn.mzn"; array[1..3] of var 0..2: x; array[1..3] of var 1..2: y;
        var 0..2: w :: output; output [show(x ++ y ++ [w])];
        constraint diffn(x, y, [2, w, 2], [1, 2, 1]);"""
    assert "fzn_cumulative" in flat(minizinc, text)
    ours = solutions(minizinc, text)
    assert len(ours) > 50 and ours == solutions(minizinc, text, "-G", "std")


def test_a_guard_protects_what_is_undefined(minizinc):
    text = """var 0..4: x :: output; var 0..4: y :: output; array[1..3] of int: c = [5, 6, 7];
        constraint y = 0 \\/ x div y >= 2; constraint not (c[x] = 6) /\\ (x < 1 \\/ y mod x < 2);"""
    pairs = [(x, y) for x in range(5) for y in range(5) if x != 2 and (not y or x // y >= 2)]
    wanted = [f"x = {x};\ny = {y};" for x, y in pairs if x < 1 or y % x < 2]
    assert solutions(minizinc, text) == sorted([*wanted, "=" * 10])


def test_sets_become_booleans(minizinc):
    text = "var set of 1..3: s; constraint card(s) = 2 /\\ 1 in s; solve maximize sum(i in s)(i);"
    assert minizinc(text=text).startswith("s = {1,3};")


def test_floats_are_refused(minizinc):
    error = minizinc(text="var 0.0..1.0: f; solve maximize f;", code=1)
    assert "float variables are not supported" in error
