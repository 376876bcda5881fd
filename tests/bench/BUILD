load("//tests:rules.bzl", "tb_pytest")

tb_pytest(
    name = "bench",
    data = [
        "//:bench",
        "//cli:trailbound",
        "//python:package",
    ],
)
