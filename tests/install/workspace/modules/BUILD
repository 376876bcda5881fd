# These need the registry, and so MODULE.bazel.
load("@rules_cc//cc:defs.bzl", "cc_test")
load("@rules_python//python:defs.bzl", "py_test")

cc_test(
    name = "solve_test",
    srcs = ["solve_test.cc"],
    copts = ["-std=c++20"],
    deps = [
        "@abseil-cpp//absl/status",
        "@googletest//:gtest_main",
        "@trailbound",
    ],
)

py_test(
    name = "import_test",
    srcs = ["import_test.py"],
    deps = ["@trailbound//python"],
)
