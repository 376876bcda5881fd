load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "assuming",
    srcs = ["assuming.cc"],
    hdrs = ["assuming.h"],
    visibility = [
        "//api:__subpackages__",
        "//search:__pkg__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//model",
        "//search/learning",
        "//search/run",
        "//search/run:shared",
    ],
)
