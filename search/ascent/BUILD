load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "ascent",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//search:method",
        "//search/presolve",
    ],
)
