load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "linear",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//propagators:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//model",
        "//propagators/network:base",
        "//propagators/network/dag",
        "//propagators/network/flow",
    ],
)
