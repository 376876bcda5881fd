load("//third_party:rules.bzl", "tb_library")

package(default_visibility = [
    "//api:__subpackages__",
    "//bench/micro:__pkg__",
    "//search:__subpackages__",
    "//tests:__subpackages__",
])

# What every method of search shares.
tb_library(
    name = "method",
    srcs = ["incumbent.cc"],
    hdrs = [
        "incumbent.h",
        "method.h",
        "options.h",
        "outcome.h",
    ],
    deps = ["//engine"],
)

# Branch and bound on any network.
tb_library(
    name = "tree",
    srcs = [
        "best_first.cc",
        "branchers.cc",
        "normalize.cc",
        "reformulation.cc",
        "tree_search.cc",
    ],
    hdrs = [
        "best_first.h",
        "brancher.h",
        "branchers.h",
        "frontier.h",
        "normalize.h",
        "open_node.h",
        "reformulation.h",
        "tree_search.h",
    ],
    deps = [":method"],
)

# From a problem to a network, and to a search on it.
tb_library(
    name = "assemble",
    srcs = [
        "assemble.cc",
        "lns.cc",
        "searcher.cc",
    ],
    hdrs = [
        "assemble.h",
        "lns.h",
        "searcher.h",
    ],
    deps = [
        ":tree",
        "//propagators:globals",
        "//propagators/table",
        "//search/lp:attach",
    ],
)

tb_library(
    name = "search",
    srcs = [
        "components.cc",
        "portfolio.cc",
        "schedule.cc",
        "session.cc",
        "solve.cc",
    ],
    hdrs = [
        "components.h",
        "portfolio.h",
        "schedule.h",
        "session.h",
        "solve.h",
    ],
    deps = [
        ":assemble",
        "//lp",
        "//search/local",
        "//search/lp",
        "//search/packing",
        "//search/preprocess",
        "//search/structure",
    ],
)
