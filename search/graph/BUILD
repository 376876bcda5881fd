load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "graph",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//model/structure",
        "//search:method",
        "//search/annealing",
        "//search/graph/invariants",
        "//search/graph/keepers",
        "//search/graph/moves",
        "//search/graph/walk",
        "//search/run",
    ],
)
