import pytest

from bench import BenchError, generate


def text(spec):
    return generate.build(spec).text("name")


@pytest.mark.parametrize("family", generate.FAMILIES)
def test_a_spec_fixes_its_file_and_another_seed_changes_it(family):
    assert text(f"{family}-5-1") == text(f"{family}-5-1") != text(f"{family}-5-2")


@pytest.mark.parametrize(
    ("spec", "variables", "values", "functions"),
    [
        ("allinterval-var-14-1", 27, 14, 14 + 13 + 2),
        ("exams-35-1,days=12,groups=4", 35, 12, 35 + 4 + 35),
        ("fair-6-1", 30, 5, 30 + 15 + 15),
        ("roster-6-1", 42, 4, 42 + 12 + 7),
        ("magicseries-9-1,model=among", 9, 9, 9 + 9),
        ("tardiness-8-1", 8, 45, 8 + 1),
        ("maxcsp-dt-25-1", 25, 10, 75),
        ("cliquetree-4-1", 62, 5, 15 + 14 * 14),
        ("grid-100-1", 100, 4, 100 + 180),
    ],
)
def test_a_problem_has_the_shape_of_its_definition(spec, variables, values, functions):
    assert text(spec).split()[1:4] == [str(variables), str(values), str(functions)]


def test_a_decomposed_model_states_the_same_instance():
    def preferences_and_plan(spec):
        return text(spec).partition("\n")[2].partition("sgcc")[0]

    assert preferences_and_plan("gencarseq-8-1") == preferences_and_plan(
        "gencarseq-8-1,model=regular"
    )


def test_ranges_give_a_file_for_each_size_and_seed(tmp_path):
    names = [path.stem for path in generate.write(["latin-3..4-1..2"], tmp_path)]
    assert names == ["latin-3-1", "latin-3-2", "latin-4-1", "latin-4-2"]


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("latin-6", "expected NAME-SIZE-SEED"),
        ("greek-6-1", "no family greek"),
        ("latin-6-1,days=3", "no parameter days"),
        ("latin-6-1,measure=3", "var or dec"),
        ("exams-6-1,days=many", "a number"),
        ("latin-0-1", "at least 2"),
        ("latin-6..5-1", "range is empty"),
        ("maxcsp-6-1,tightness=200", "no such problem"),
    ],
)
def test_a_bad_spec_names_its_fault(spec, cause, tmp_path):
    with pytest.raises(BenchError, match=cause):
        generate.write([spec], tmp_path)
