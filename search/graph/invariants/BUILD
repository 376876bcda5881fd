load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "invariants",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//model",
        "//model/structure",
        "//search/annealing",
        "//search/local",
        "//third_party:abseil",
    ],
)
