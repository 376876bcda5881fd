load("//third_party:rules.bzl", "tb_library")

package(default_visibility = [
    "//api:__pkg__",
    "//search:__subpackages__",
    "//tests:__subpackages__",
])

tb_library(
    name = "forms",
    srcs = glob(["forms/*"]) + [
        "linearize.cc",
        "lp_text.cc",
        "program.cc",
    ],
    hdrs = [
        "linearize.h",
        "lp_text.h",
        "program.h",
    ],
    deps = [
        "//model",
        "//third_party:abseil",
    ],
)
