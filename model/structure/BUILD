load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "structure",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//model:__subpackages__",
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//model",
        "//third_party:abseil",
    ],
)
