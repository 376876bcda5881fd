load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "base",
    srcs = [
        "convex_cost.cc",
        "enumeration.cc",
        "global_propagator.cc",
        "prices.cc",
    ],
    hdrs = [
        "convex_cost.h",
        "enumeration.h",
        "global_propagator.h",
        "incremental_minimum.h",
        "prices.h",
        "summary_tree.h",
        "work_rates.h",
    ],
    visibility = [
        "//propagators:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//engine/network",
        "//model",
    ],
)

tb_library(
    name = "globals",
    srcs = ["globals.cc"],
    hdrs = ["globals.h"],
    visibility = [
        "//bench/micro:__pkg__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        ":base",
        "//engine/network",
        "//model",
        "//propagators/host:network",
        "//propagators/network/custom",
        "//propagators/network/dag",
        "//propagators/network/flow",
        "//propagators/network/linear",
    ],
)
