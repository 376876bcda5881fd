load("//tests:rules.bzl", "tb_pytest")
load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "parallel",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    data = glob(["version-1.*"]),
    deps = [
        "//search/parallel",
        "//tests/harness",
    ],
)

tb_pytest(
    name = "programs",
    size = "large",
    data = [
        "//cli:trailbound",
        "//mpi:trailbound-mpi",
    ],
)
