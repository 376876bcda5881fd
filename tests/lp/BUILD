load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "lp_test",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    deps = [
        "//lp",
        "//lp:forms",
        "//search",
        "//search/presolve",
        "//search/branch_and_cut",
        "//tests/harness",
        "//tests/harness:random_problem",
        "//tests/propagators:random_forms",
    ],
)
