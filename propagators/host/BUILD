load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "host",
    srcs = ["host_run.cc"],
    hdrs = ["host_run.h"],
    visibility = ["//api:__subpackages__"],
    deps = [
        "//include:headers",
        "//model",
        "//trail",
    ],
)

tb_library(
    name = "network",
    srcs = ["network_adapter.cc"],
    hdrs = ["network_adapter.h"],
    visibility = ["//propagators:__subpackages__"],
    deps = [
        ":host",
        "//base",
        "//engine/network",
        "//model",
        "//propagators/network:base",
    ],
)

tb_library(
    name = "learning",
    srcs = ["learning_adapter.cc"],
    hdrs = ["learning_adapter.h"],
    visibility = ["//search:__subpackages__"],
    deps = [
        ":host",
        "//engine:queues",
        "//engine/learning",
        "//propagators/learning/integer",
    ],
)
