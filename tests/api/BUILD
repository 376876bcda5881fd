load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "api_test",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    deps = [
        "//:testing",
        "//:trailbound",
        "//tests/harness:seeds",
    ],
)
