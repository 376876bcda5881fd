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
        "//lp/decomposition",
        "//search:method",
        "//search/columns/blocks",
        "//model/structure",
        "//third_party:abseil",
    ],
)
