load("//third_party:rules.bzl", "tb_library", "tb_test")

tb_library(
    name = "networks",
    srcs = ["networks.cc"],
    hdrs = ["networks.h"],
    visibility = ["//tests:__subpackages__"],
    deps = [
        "//model",
        "//search/presolve",
        "//tests/harness:seeds",
    ],
)

tb_test(
    name = "structure_test",
    srcs = glob(["*_test.cc"]),
    deps = [
        ":networks",
        "//search/presolve",
        "//search/and_or",
        "//search/parts",
        "//search/stable_set",
        "//tests/harness",
    ],
)
