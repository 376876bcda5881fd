load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "table",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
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
