load("//tests:rules.bzl", "tb_pytest")

tb_pytest(
    name = "python",
    size = "large",
    data = [
        "//:manual",
        "//:pyproject.toml",
        "//cli:trailbound",
        "//packaging:minizinc",
        "//python:package",
    ],
)
