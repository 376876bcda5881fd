load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "walk",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//model",
        "//search/annealing",
        "//search/graph/invariants",
    ],
)
