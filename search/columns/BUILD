load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "columns",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//api:__pkg__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//engine/network",
        "//lp/decomposition",
        "//model",
        "//model/structure",
        "//search:method",
        "//search/columns/blocks",
        "//search/saving",
        "//search/tree",
        "//third_party:abseil",
    ],
)
