load("//third_party:rules.bzl", "tb_binary")

tb_binary(
    name = "_core.so",
    srcs = glob(["native/*"]),
    # A host's step is mostly these calls. More optimisation than this only slows the build.
    copts = [
        "-O1",
        "-fvisibility=hidden",
    ],
    linkopts = ["-Wl,--version-script,$(location exports.lds)"],
    linkshared = True,
    deps = [
        "exports.lds",
        "//api",
        "//api:errors",
        "//formats/cpsat",
        "//model",
        "//third_party:python",
    ],
)

SOURCES = glob(
    ["trailbound/*"],
    exclude = ["trailbound/*.so"],
)

# bazel-bin/python/site is a folder for PYTHONPATH.
genrule(
    name = "package",
    srcs = SOURCES + [":_core.so"],
    outs = ["site/" + path for path in SOURCES + ["trailbound/_core.so"]],
    cmd = "cp $(SRCS) $(RULEDIR)/site/trailbound",
)
