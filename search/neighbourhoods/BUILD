load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "neighbourhoods",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//engine/learning",
        "//model",
        "//model/structure",
        "//search:method",
        "//search/learning:encoding",
        "//search/presolve",
        "//third_party:abseil",
    ],
)
