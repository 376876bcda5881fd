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
