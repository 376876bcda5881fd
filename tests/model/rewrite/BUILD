load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "rewrite_test",
    size = "small",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    deps = [
        "//model",
        "//model/rewrite",
        "//tests/harness:seeds",
    ],
)
