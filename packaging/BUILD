load("//third_party:rules.bzl", "tb_binary")

# What scripts/install installs.
tb_binary(
    name = "libtrailbound.so",
    linkopts = [
        "-Wl,-soname,libtrailbound.so.0",
        "-Wl,--no-undefined,--version-script,$(location exports.lds)",
    ],
    linkshared = True,
    deps = [
        "exports.lds",
        "//:testing",
        "//:trailbound",
    ],
)
