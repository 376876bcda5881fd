load("//tests:rules.bzl", "tb_pytest")
load(":sources.bzl", "sources")

sources(
    name = "product",
    targets = [
        "//cli:trailbound",
        "//mpi:trailbound-mpi",
        "//packaging:libtrailbound.so",
        "//python:_core.so",
    ],
)

tb_pytest(
    name = "layering",
    size = "small",
    data = [":product"],
)
