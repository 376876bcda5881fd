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
    srcs = glob(
        [
            "expressions/*",
            "functions/*",
            "model/*",
            "solving/*",
            "stepwise/*",
        ],
        exclude = ["model/flatzinc.h"],
    ),
    hdrs = ["model/flatzinc.h"],
    visibility = ["//:__subpackages__"],
    deps = [
        ":errors",
        "//engine/network",
        "//engine/learning",
        "//formats",
        "//include:headers",
        "//lp",
        "//lp:forms",
        "//model",
        "//propagators/host",
        "//search",
        "//search/columns",
        "//search/learning",
        "//search/learning:encoding",
        "//search/learning/assuming",
        "//search/parallel",
        "//search/tree",
    ],
    alwayslink = True,
)
