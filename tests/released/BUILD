load("//tests:rules.bzl", "tb_pytest")
load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "cpp_api_test",
    srcs = ["cpp_api_test.cc"],
    deps = [
        "//:testing",
        "//:trailbound",
    ],
)

tb_pytest(
    name = "released",
    size = "large",
    data = [
        "//cli:trailbound",
        "//include:files",
        "//packaging:libtrailbound.so",
        "//packaging:minizinc",
        "//python:package",
    ] + glob(["**"]),
)
