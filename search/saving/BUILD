load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "saving",
    srcs = ["wire.cc"],
    hdrs = [
        "resumable.h",
        "wire.h",
    ],
    visibility = [
        "//api:__subpackages__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//model",
    ],
)
