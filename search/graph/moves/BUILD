load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "moves",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//model/structure",
        "//search/graph/walk",
        "//third_party:abseil",
    ],
)
