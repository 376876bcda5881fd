load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "cpsat",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//python:__pkg__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//model",
        "//third_party:abseil",
    ],
)
