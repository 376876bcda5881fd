load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "testing",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    copts = ["-O1"],
    visibility = ["//:__subpackages__"],
    deps = [
        "//api",
        "//api:errors",
        "//base",
        "//include:headers",
    ],
    alwayslink = True,
)
