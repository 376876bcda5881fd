load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "rewrite",
    srcs = glob(["**/*.cc"]),
    hdrs = glob(["**/*.h"]),
    # GCC takes the move of an empty absl::InlinedVector for a read of its unused room.
    copts = [
        "-Wno-unknown-warning-option",
        "-Wno-maybe-uninitialized",
    ],
    visibility = [
        "//search:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//base",
        "//model",
        "//third_party:abseil",
    ],
)
