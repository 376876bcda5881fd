load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "presolve",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//api:__subpackages__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//model",
        "//model/rewrite",
        "//model/structure",
        "//search:method",
        "//search/run",
        "//search/run:shared",
        "//third_party:abseil",
    ],
)
