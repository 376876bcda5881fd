load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "custom",
    srcs = ["oracle.cc"],
    hdrs = ["oracle.h"],
    visibility = [
        "//propagators:__subpackages__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//engine/network",
        "//model",
        "//propagators/network:base",
    ],
)
