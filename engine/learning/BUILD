load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "learning",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//api:__pkg__",
        "//propagators:__subpackages__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//engine:queues",
        "//model",
        "//trail",
    ],
)
