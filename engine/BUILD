load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "queues",
    hdrs = ["queues.h"],
    visibility = [
        "//engine:__subpackages__",
        "//propagators/host:__pkg__",
        "//propagators/network/dag:__pkg__",
        "//propagators/network/flow:__pkg__",
    ],
)
