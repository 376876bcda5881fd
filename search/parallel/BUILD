load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "parallel",
    srcs = glob(["**/*.cc"]),
    hdrs = glob(["**/*.h"]),
    visibility = [
        "//api:__pkg__",
        "//mpi:__pkg__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//formats",
        "//model",
        "//search",
        "//search:method",
        "//search/learning",
        "//search/run",
        "//search/run:shared",
        "//search/saving",
        "//search/tree",
        "//third_party:abseil",
        "//third_party:compression",
    ],
)
