load("//third_party:rules.bzl", "tb_binary")

exports_files(["model_test.sh"])

filegroup(
    name = "minizinc",
    srcs = glob(["minizinc/**"]),
    visibility = ["//tests:__subpackages__"],
)

# What scripts/install installs.
tb_binary(
    name = "libtrailbound.so",
    linkopts = [
        "-Wl,-soname,libtrailbound.so.0",
        "-Wl,--no-undefined,--version-script,$(location exports.lds)",
    ],
    linkshared = True,
    visibility = ["//tests:__subpackages__"],
    deps = [
        "exports.lds",
        "//:testing",
        "//:trailbound",
    ],
)
