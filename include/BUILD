load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
    name = "headers",
    hdrs = glob(["trailbound/*.h"]),
    includes = ["."],
    visibility = [
        "//api:__subpackages__",
        "//propagators/host:__pkg__",
    ],
    deps = ["//third_party:abseil"],
)
