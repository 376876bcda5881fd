load("//tests:rules.bzl", "tb_pytest")

tb_pytest(
    name = "examples",
    size = "large",
    data = [
        "//cli:trailbound",
        "//examples:programs",
        "//examples:sources",
        "//python:package",
    ],
)
