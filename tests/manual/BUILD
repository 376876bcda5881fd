load("//tests:rules.bzl", "READS_CHECKOUT", "tb_pytest")
load("//third_party:rules.bzl", "tb_test")

tb_pytest(
    name = "manual",
    size = "large",
    data = [
        "shell.sh",
        "//:bench",
        "//cli:trailbound",
        "//mpi:trailbound-mpi",
        "//packaging:minizinc",
        "//python:package",
    ],
    tags = READS_CHECKOUT,
)

tb_test(
    name = "cpp_blocks_test",
    size = "small",
    srcs = ["cpp_blocks_test.cc"],
    deps = [
        "//:testing",
        "//:trailbound",
    ],
)
