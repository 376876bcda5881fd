"""A model's meaning decides the methods, and neither its spelling nor its order does."""

import pytest
import spellings
import trailbound as tb

# These take any model, and would end a small search before the others had their turn.
GENERAL = ["tree", "lp", "learning", "and_or", "parts", "neighbourhoods"]
PARAMETERS = {f"method.{name}": False for name in GENERAL} | {"sideline.wait": 0}
ANY_MODEL = {"local", "graph"}


def each_model(stated, names=spellings.SPELLINGS, orders=(False, True)):
    return [stated.model(name, is_shuffled) for name in names for is_shuffled in orders]


def taken(result):
    return {choice.method: choice.why for choice in result.choices if choice.is_taken}


@pytest.mark.parametrize(
    ("state", "method", "kept", "optimum"),
    [
        (spellings.job_shop, "energy_bound", "tasks on 4 resources", 105),
        (spellings.tardy_jobs, "time_indexed", None, 7503),
        (spellings.roster, "blocks", None, 137),
        (spellings.tour, "route_bound", "a circuit of 20 nodes", 226),
    ],
)
def test_each_spelling_is_proved_by_the_method_for_its_structure(state, method, kept, optimum):
    for model in each_model(state()):
        result = tb.solve(model, work_limit=400_000_000, parameters=PARAMETERS)
        assert taken(result).keys() - ANY_MODEL == {method}
        assert kept is None or kept in taken(result)["graph"]
        assert (result.status, result.cost) == ("optimal", optimum)


@pytest.mark.parametrize(
    ("state", "method", "bound"),
    [(spellings.bins, "bin_bound", 11), (spellings.layout, "assignment_bound", 391)],
)
def test_a_relaxation_of_the_graph_takes_each_spelling_that_has_one(state, method, bound):
    for model in each_model(state(), ["expressions", "flatzinc"]):
        result = tb.solve(model, work_limit=60_000_000, parameters=PARAMETERS)
        assert taken(result).keys() - ANY_MODEL == {method}
        assert result.bound == bound


@pytest.mark.parametrize(
    ("stated", "switch", "orders", "work"),
    [
        (
            spellings.job_shop(jobs=12, machines=10, horizon=1500),
            "method.critical_path",
            [False, True],
            80_000_000,
        ),
        # A sum has no order of its own, so windows follow that of the variables.
        (spellings.car_line(), "local.windows", [False], 300_000_000),
    ],
)
def test_the_moves_for_a_structure_pay_in_each_spelling(stated, switch, orders, work):
    for model in each_model(stated, orders=orders):
        on, off = (
            tb.solve(
                model,
                search="local",
                work_limit=work,
                parameters={"method.graph": False, "method.neighbourhoods": False, switch: is_on},
            )
            for is_on in (True, False)
        )
        assert on.cost < off.cost


def test_a_method_that_is_left_out_says_why():
    model = spellings.tour().model("expressions", is_shuffled=False)
    result = tb.solve(model, parameters=PARAMETERS)
    assert tb.MethodChoice("energy_bound", False, "no tasks share a resource") in result.choices
    assert len(set(result.choices)) == len(result.choices)
