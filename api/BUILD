load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "errors",
    srcs = ["errors.cc"],
    hdrs = ["errors.h"],
    visibility = [
        "//api:__subpackages__",
        "//mpi:__pkg__",
        "//python:__pkg__",
    ],
    deps = [
        "//base",
        "//third_party:abseil",
    ],
)

tb_library(
    name = "api",
    srcs = glob(["*/*.cc"]),
    hdrs = glob(["*/*.h"]),
    visibility = ["//:__subpackages__"],
    deps = [
        ":errors",
        "//base",
        "//engine/learning",
        "//engine/network",
        "//formats",
        "//include:headers",
        "//lp",
        "//lp:forms",
        "//model",
        "//propagators/host",
        "//search",
        "//search:method",
        "//search/columns",
        "//search/learning",
        "//search/learning:encoding",
        "//search/learning/assuming",
        "//search/parallel",
        "//search/presolve",
        "//search/run",
        "//search/run:shared",
        "//search/saving",
        "//search/tree",
        "//third_party:abseil",
    ],
    alwayslink = True,
)
