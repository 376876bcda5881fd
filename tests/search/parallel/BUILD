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
