load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "network",
    srcs = glob(
        ["**/*.cc"],
        exclude = ["verifier.cc"],
    ),
    hdrs = glob(
        ["**/*.h"],
        exclude = ["verifier.h"],
    ),
    visibility = [
        "//api:__subpackages__",
        "//bench/micro:__pkg__",
        "//engine:__subpackages__",
        "//lp:__subpackages__",
        "//propagators:__subpackages__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//engine:queues",
        "//model",
        "//third_party:abseil",
        "//third_party:boost",
        "//trail",
    ],
)

tb_library(
    name = "verifier",
    srcs = ["verifier.cc"],
    hdrs = ["verifier.h"],
    visibility = [
        "//api:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [":network"],
)
