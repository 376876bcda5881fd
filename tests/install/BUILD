load("//tests:rules.bzl", "READS_CHECKOUT", "tb_pytest")

# These run Bazel and pip on a copy of the checkout. The data is built first, so that the copy finds
# its objects in the disk cache.
tb_pytest(
    name = "install",
    size = "enormous",
    data = [
        "//cli:trailbound",
        "//packaging:libtrailbound.so",
        "//python:package",
    ],
    tags = READS_CHECKOUT,
)
