load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "decomposition",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    copts = ["-O3"],
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//engine/network",
    ],
)
