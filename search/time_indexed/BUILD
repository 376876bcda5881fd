load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "time_indexed",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//model",
        "//search:method",
        "//search/saving",
    ],
)
