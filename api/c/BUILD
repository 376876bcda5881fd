load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "c",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    # These only copy arguments, and compile in half the time so.
    copts = ["-O1"],
    visibility = ["//:__subpackages__"],
    deps = [
        "//api",
        "//api:errors",
        "//include:headers",
        "//third_party:abseil",
    ],
    alwayslink = True,
)
