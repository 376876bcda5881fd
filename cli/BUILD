load("//third_party:rules.bzl", "STATIC_LINKOPTS", "tb_binary", "tb_library")

tb_library(
    name = "commands",
    srcs = glob(
        ["*.cc"],
        exclude = ["main.cc"],
    ),
    hdrs = glob(["*.h"]),
    visibility = [
        "//mpi:__pkg__",
        "//tests/cli:__pkg__",
    ],
    deps = [
        "//api",
        "//include:headers",
        "//third_party:abseil",
        "//third_party:rapidjson",
    ],
)

tb_binary(
    name = "trailbound",
    srcs = ["main.cc"],
    linkopts = STATIC_LINKOPTS,
    visibility = ["//visibility:public"],
    deps = [":commands"],
)
