load("//third_party:rules.bzl", "tb_library")

package(default_visibility = [
    "//api:__subpackages__",
    "//search:__subpackages__",
    "//tests:__subpackages__",
])

tb_library(
    name = "encoding",
    srcs = glob(["encoding/*.cc"]),
    hdrs = glob(["encoding/*.h"]) + ["tuning.h"],
    deps = [
        "//engine/network",
        "//engine/learning",
        "//model",
        "//propagators/host:learning",
        "//propagators/learning/integer",
        "//propagators/learning/scheduling",
    ],
)

tb_library(
    name = "relaxation",
    srcs = glob(["relaxation/*.cc"]),
    hdrs = glob(["relaxation/*.h"]),
    deps = [
        ":encoding",
        "//lp",
        "//search/presolve",
        "//search/tree",
    ],
)

tb_library(
    name = "learning",
    srcs = glob(["*.cc"]),
    hdrs = glob(
        ["*.h"],
        exclude = ["tuning.h"],
    ),
    deps = [
        ":encoding",
        ":relaxation",
        "//model/structure",
        "//search:method",
        "//search/run",
    ],
)
