load("@rules_cc//cc:defs.bzl", "cc_test")
load("@trailbound//:defs.bzl", "trailbound_test")

cc_test(
    name = "program",
    srcs = ["program.cc"],
    copts = ["-std=c++20"],
    deps = [
        "@trailbound",
        "@trailbound//:testing",
    ],
)

trailbound_test(
    name = "lunch_test",
    cost = "4.5",
    max_work = 1000000,
    model = "lunch.cfn",
    status = "optimal",
)
