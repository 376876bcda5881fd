load("//third_party:rules.bzl", "tb_library", "tb_test")

tb_library(
    name = "random_forms",
    srcs = ["random_forms.cc"],
    hdrs = ["random_forms.h"],
    visibility = ["//tests:__subpackages__"],
    deps = ["//tests/harness:random_problem"],
)

tb_test(
    name = "globals_test",
    srcs = [
        "globals_test.cc",
        "wide_test.cc",
    ],
    deps = [
        ":random_forms",
        "//propagators/network:globals",
        "//propagators/network/linear",
        "//tests/harness",
        "//tests/harness:random_problem",
    ],
)
