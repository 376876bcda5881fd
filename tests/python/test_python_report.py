"""The report on what each named rule becomes."""

import pytest
import trailbound as tb


def test_each_name_has_its_forms_and_sizes_with_the_largest_first():
    model = tb.Model()
    x = model.add_variables("x", 4, range(3))
    start = model.add_variables("start", 3, range(1000))
    for i in range(3):
        model.penalize(x[i] != x[i + 1], 2, "changes")
    model.require(tb.no_overlap([tb.Task(s, 5) for s in start]), "machine")
    model.require(start[0] * start[1] + start[2] >= 500, "product")
    model.add(tb.Table([x[0]], [1, 2, 0]))

    reports = {rule.name: rule for rule in tb.report_rules(model)}
    assert list(reports)[0] == "changes"
    assert reports["changes"] == tb.RuleReport("changes", 3, 0, {"table": (3, 27)})
    assert reports["machine"].parts == {"scheduling": (1, 3)}
    assert reports["product"].helpers == 1 and "arithmetic" in reports["product"].parts
    assert reports[""].parts == {"table": (1, 3)}


def test_many_names_go_by_their_stems():
    model = tb.Model()
    for i, x in enumerate(model.add_variables("x", 100, range(3))):
        model.penalize(x == 1, 1, f"wish[{i}]")
        model.require(x != 0, chr(ord("a") + i % 26) * (1 + i // 26))
    stated = {rule.name: rule.stated for rule in tb.report_rules(model)}
    assert (stated["wish*"], stated["*"], len(stated)) == (100, 61, 41)
    with pytest.raises(TimeoutError):
        tb.report_rules(model, time_limit=0)
