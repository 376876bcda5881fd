load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "local",
    srcs = glob(["**/*.cc"]),
    hdrs = glob(["**/*.h"]),
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//model",
        "//model/structure",
        "//search:method",
        "//search/annealing",
        "//search/columns/blocks",
        "//search/run",
        "//third_party:abseil",
    ],
)
