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
        "//search:method",
        "//search/graph/keepers",
        "//search/graph/moves",
        "//search/run",
    ],
)
