load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "parts",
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
        "//search/learning",
        "//search/presolve",
        "//search/tree",
    ],
)
