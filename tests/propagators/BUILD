load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "globals_test",
    srcs = [
        "globals_test.cc",
        "random_forms.cc",
        "random_forms.h",
    ],
    deps = [
        "//propagators:globals",
        "//propagators/linear",
        "//tests/harness",
        "//tests/harness:random_problem",
    ],
)
