load("//third_party:rules.bzl", "tb_library")

package(default_visibility = [
    "//api:__subpackages__",
    "//bench/micro:__pkg__",
    "//search:__subpackages__",
    "//tests:__subpackages__",
])

tb_library(
    name = "method",
    hdrs = ["method.h"],
    deps = [
        "//base",
        "//model",
        "//search/run:shared",
    ],
)

tb_library(
    name = "search",
    srcs = [
        "catalogue.cc",
        "completion.cc",
        "completion.h",
        "openings.cc",
        "openings.h",
        "portfolio.cc",
        "solve.cc",
        "survey.cc",
        "survey.h",
    ],
    hdrs = [
        "catalogue.h",
        "escort.h",
        "portfolio.h",
        "solve.h",
        "tuning.h",
    ],
    deps = [
        ":method",
        "//base",
        "//engine/learning",
        "//engine/network",
        "//lp",
        "//model",
        "//model/structure",
        "//search/and_or",
        "//search/annealing",
        "//search/branch_and_cut",
        "//search/columns",
        "//search/graph",
        "//search/learning",
        "//search/learning:encoding",
        "//search/learning/assuming",
        "//search/local",
        "//search/neighbourhoods",
        "//search/parts",
        "//search/presolve",
        "//search/relaxations",
        "//search/run",
        "//search/run:shared",
        "//search/stable_set",
        "//search/time_indexed",
        "//search/tree",
        "//third_party:abseil",
    ],
)
