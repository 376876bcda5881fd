load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "trail",
    srcs = glob(["*.cc"]),
    deps = ["//trail"],
)
