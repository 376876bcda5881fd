import pytest

from bench import experiments, generate, papers
from bench.results import Run


@pytest.mark.parametrize("name", experiments.load())
def test_an_experiment_has_an_instance_and_a_figure_for_each_cell(name):
    experiment = experiments.load()[name]
    for model in experiment.models:
        assert generate.build(experiment.instance(experiment.quick.rows[0], 1, model)).variables
    for lines in filter(None, experiment.published.values()):
        shape = [len(line.split()) for line in lines]
        assert shape == [len(experiment.columns)] * len(experiment.models)


def test_our_figures_stand_beside_the_papers(bench):
    assert bench("papers", "thesis-5-1", "--quick", "--sizes", 20, "--seeds", 1) == 0
    assert "| 20 | conjoined | 5 (" in bench.out and "| 21,286 (303.10 s) |" in bench.out
    assert bench.calls()[0].endswith("--lp relaxed --conjoin globals --consistency fdgac")


def test_saved_runs_are_not_run_again(bench):
    words = ["lee-leung-4a", "--sizes", 5, "--save", bench.saved]
    assert bench("papers", *words, "--seeds", 1) == 0
    assert bench("papers", *words, "--seeds", 2, "--reuse", bench.saved) == 0
    assert len(bench.calls()) == 2 * 3


def test_a_search_from_the_optimum_is_given_it(bench):
    assert bench("papers", "osac-clique", "--sizes", "2,60", "--seeds", 1) == 0
    assert bench.calls()[-1].endswith(
        "--dac-order 13,12,11,10,9,8,7,6,5,4,3,2,1,0 --osac --upper-bound 8"
    )


def test_columns_that_disagree_fail_the_experiment(bench):
    bench.binary.write_text(bench.binary.read_text().replace("--drift", "fdgac"))
    assert bench("papers", "lee-leung-4a", "--sizes", 5, "--seeds", 1) == 1
    assert "FAULT allinterval-dec-5-1.wcsp" in bench.err


def test_a_mean_over_unfinished_runs_says_so():
    runs = [Run("optimal", 1, backtracks=10), Run("timeout", 2, backtracks=30)]
    assert papers.cell(runs, "backtracks") == "> 20 (1 of 2 proved)"


def test_scaling_has_a_row_for_each_size_and_stops_at_a_failure(bench):
    assert bench("scaling", "--sizes", 4, 9, "--repeats", 1) == 0
    assert [line.split()[1] for line in bench.out.splitlines()[-2:]] == ["4", "9"]
    assert bench("scaling", "--sizes", 4, "--flags=--crash") == 2
    assert "out of luck" in bench.err
