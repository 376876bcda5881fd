load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
    name = "headers",
    hdrs = glob(["trailbound/*.h"]),
    includes = ["."],
    visibility = [
        "//api:__subpackages__",
        "//cli:__pkg__",
        "//mpi:__pkg__",
        "//propagators/host:__pkg__",
        "//python:__pkg__",
    ],
    deps = ["//third_party:abseil"],
)

filegroup(
    name = "files",
    srcs = glob(["trailbound/*.h"]),
    visibility = ["//tests:__subpackages__"],
)
