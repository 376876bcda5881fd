load("//third_party:rules.bzl", "tb_library")

# Other packages include io.h alone.
tb_library(
    name = "formats",
    srcs = glob(
        [
            "*.cc",
            "*.h",
        ],
        exclude = ["io.h"],
    ),
    hdrs = ["io.h"],
    visibility = [
        "//api:__pkg__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//model",
        "//third_party:abseil",
        "//third_party:compression",
    ],
)
