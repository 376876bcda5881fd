load("//tests:rules.bzl", "tb_pytest")
load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "report_test",
    size = "small",
    srcs = ["report_test.cc"],
    deps = [
        "//api",
        "//cli:commands",
    ],
)

tb_pytest(
    name = "command",
    size = "large",
    data = [
        "//:manual",
        "//cli:trailbound",
        "//examples:sources",
        "//mpi:trailbound-mpi",
        "//packaging:minizinc",
        "//python:package",
    ],
)
