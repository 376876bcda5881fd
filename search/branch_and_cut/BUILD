load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "branch_and_cut",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//api:__subpackages__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//engine/network",
        "//lp",
        "//lp:forms",
        "//model",
        "//search:method",
        "//search/presolve",
        "//search/run:shared",
        "//search/tree",
    ],
)
