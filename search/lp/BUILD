load("//third_party:rules.bzl", "tb_library")

package(default_visibility = [
    "//api:__subpackages__",
    "//search:__subpackages__",
    "//tests:__subpackages__",
])

tb_library(
    name = "attach",
    srcs = ["attach.cc"],
    hdrs = ["attach.h"],
    deps = [
        "//lp",
        "//search:method",
    ],
)

tb_library(
    name = "lp",
    srcs = glob(
        ["*.cc"],
        exclude = ["attach.cc"],
    ),
    hdrs = glob(
        ["*.h"],
        exclude = ["attach.h"],
    ),
    deps = [
        "//lp",
        "//search:assemble",
    ],
)
