load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "graph_test",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    deps = [
        "//search",
        "//tests/harness",
        "//tests/propagators:random_forms",
        "//tests/search/learning:random_rules",
    ],
)
