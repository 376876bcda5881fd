load("//third_party:rules.bzl", "tb_library", "tb_test")

tb_library(
    name = "random_rules",
    srcs = ["random_rules.cc"],
    hdrs = ["random_rules.h"],
    visibility = ["//tests:__subpackages__"],
    deps = ["//tests/harness:random_problem"],
)

tb_test(
    name = "learning_test",
    srcs = glob(
        [
            "*.cc",
            "*.h",
        ],
        exclude = ["random_rules.*"],
    ),
    deps = [
        ":random_rules",
        "//search/learning",
        "//search/learning:symmetry",
        "//search/learning/assuming",
        "//tests/harness",
        "//tests/propagators:random_forms",
    ],
)
