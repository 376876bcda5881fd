load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "model_test",
    size = "small",
    srcs = ["model_test.cc"],
    deps = ["//model"],
)

tb_test(
    name = "rules_test",
    size = "small",
    srcs = ["rules_test.cc"],
    deps = ["//model"],
)

tb_test(
    name = "expressions_test",
    size = "small",
    srcs = ["expressions_test.cc"],
    deps = [
        "//model",
        "//tests/harness:seeds",
    ],
)

tb_test(
    name = "flatten_test",
    size = "small",
    srcs = ["flatten_test.cc"],
    deps = [
        "//tests/harness:seeds",
        "//tests/harness:stated",
    ],
)
