load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "tree",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//api:__subpackages__",
        "//bench/micro:__pkg__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//engine/network",
        "//lp",
        "//lp:forms",
        "//model",
        "//propagators/network:globals",
        "//propagators/network/table",
        "//search:method",
        "//search/run:shared",
    ],
)
