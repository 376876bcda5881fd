load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "flow",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//propagators:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//engine:queues",
        "//engine/network",
        "//model",
        "//propagators/network:base",
    ],
)
