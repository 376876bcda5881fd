load("@rules_cc//cc:defs.bzl", "cc_library")

# What another workspace may use, beside //cli:trailbound, //python and defs.bzl.
package(default_visibility = ["//visibility:public"])

exports_files([
    "LICENSE",
    "pyproject.toml",
])

# The C++ and C APIs.
cc_library(
    name = "trailbound",
    deps = [
        "//api",
        "//api/c",
    ],
)

# trailbound/testing.h: compares the solver with brute force.
alias(
    name = "testing",
    actual = "//api/testing",
)

filegroup(
    name = "manual",
    srcs = ["README.md"] + glob(["docs/*.md"]),
    visibility = ["//tests:__subpackages__"],
)

filegroup(
    name = "bench",
    srcs = glob(
        ["bench/**"],
        exclude = ["**/*.pyc"],
    ),
    visibility = ["//tests:__subpackages__"],
)
