load("//:defs.bzl", "trailbound_test")
load("//tests:rules.bzl", "tb_pytest")

# The model's optimum is 7.5.
trailbound_test(
    name = "right",
    size = "small",
    cost = "7.500",
    max_work = 1000000,
    model = "price.cfn",
    status = "optimal",
)

trailbound_test(
    name = "with_flags",
    size = "small",
    args = ["--upper-bound=7"],
    model = "price.cfn",
    status = "infeasible",
)

# test_macro.py checks that these three fail.
trailbound_test(
    name = "wrong_cost",
    cost = 75,
    model = "price.cfn",
    tags = ["manual"],
)

trailbound_test(
    name = "wrong_status",
    model = "price.cfn",
    status = "infeasible",
    tags = ["manual"],
)

trailbound_test(
    name = "wrong_work",
    max_work = 0,
    model = "price.cfn",
    tags = ["manual"],
)

tb_pytest(
    name = "macro",
    size = "small",
    data = [
        "price.cfn",
        ":wrong_cost",
        ":wrong_status",
        ":wrong_work",
        "//cli:trailbound",
    ],
)
