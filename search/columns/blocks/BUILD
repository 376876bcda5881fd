load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "blocks",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//lp/decomposition",
        "//model",
        "//model/structure",
        "//third_party:abseil",
    ],
)
