load("//third_party:rules.bzl", "tb_library")

package(default_visibility = [
    "//api:__subpackages__",
    "//tests:__subpackages__",
])

tb_library(
    name = "seeds",
    hdrs = ["seeds.h"],
)

tb_library(
    name = "random_problem",
    srcs = [
        "random_problem.cc",
        "random_roster.cc",
        "workloads.cc",
    ],
    hdrs = [
        "random_problem.h",
        "random_roster.h",
        "workloads.h",
    ],
    deps = [
        ":seeds",
        "//model",
    ],
)

tb_library(
    name = "harness",
    srcs = [
        "harness.cc",
        "random_parameters.cc",
    ],
    hdrs = [
        "harness.h",
        "random_parameters.h",
    ],
    deps = [
        ":random_problem",
        "//engine/network:verifier",
        "//search",
    ],
)

tb_library(
    name = "stated",
    testonly = True,
    hdrs = ["stated.h"],
    deps = ["//model"],
)
