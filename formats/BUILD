load("//third_party:rules.bzl", "tb_library")

# The API includes io.h alone.
tb_library(
    name = "formats",
    srcs = glob(["**/*.cc"]),
    hdrs = glob(["**/*.h"]),
    visibility = [
        "//api:__pkg__",
        "//search/parallel:__pkg__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//model",
        "//third_party:abseil",
        "//third_party:boost",
        "//third_party:compression",
    ],
)
