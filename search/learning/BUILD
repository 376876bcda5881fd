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
        "//base",
        "//engine/learning",
        "//engine/network",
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
        "//engine/learning",
        "//engine/network",
        "//lp",
        "//lp:forms",
        "//propagators/learning/integer",
        "//search/presolve",
        "//search/tree",
        "//trail",
    ],
)

tb_library(
    name = "symmetry",
    srcs = glob(["symmetry/*.cc"]),
    hdrs = glob(["symmetry/*.h"]),
    deps = [
        ":encoding",
        "//base",
        "//model",
        "//propagators/learning/integer",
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
        ":symmetry",
        "//base",
        "//engine/learning",
        "//model",
        "//model/structure",
        "//propagators/learning/integer",
        "//search:method",
        "//search/run",
        "//search/run:shared",
        "//search/saving",
    ],
)
