load("@trailbound_rules_python//python:defs.bzl", "py_library")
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
    visibility = ["//tests:__subpackages__"],
    deps = [
        "exports.lds",
        "//api",
        "//api:errors",
        "//formats/cpsat",
        "//include:headers",
        "//model",
        "//third_party:abseil",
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
    visibility = ["//tests:__subpackages__"],
)

# `import trailbound`, for other workspaces.
py_library(
    name = "python",
    srcs = ["site/" + path for path in SOURCES if path.endswith(".py")],
    data = [":package"],
    imports = ["site"],
    visibility = ["//visibility:public"],
)
