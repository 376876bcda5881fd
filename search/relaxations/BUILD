load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "relaxations",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//lp",
        "//model",
        "//model/structure",
        "//search:method",
        "//search/run",
    ],
)
