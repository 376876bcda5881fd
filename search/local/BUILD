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
        "//search:method",
        "//search/annealing",
        "//search/columns/blocks",
        "//model/structure",
        "//search/run",
        "//third_party:abseil",
    ],
)
