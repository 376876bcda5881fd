load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "model",
    srcs = glob(["**/*.cc"]),
    hdrs = glob(["**/*.h"]),
    visibility = [
        "//api:__pkg__",
        "//engine:__subpackages__",
        "//formats:__subpackages__",
        "//lp:__subpackages__",
        "//model:__subpackages__",
        "//propagators:__subpackages__",
        "//python:__pkg__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//third_party:abseil",
        "//third_party:boost",
    ],
)
