load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "engine",
    srcs = glob(["*.cc"]),
    deps = ["//tests/harness"],
)
