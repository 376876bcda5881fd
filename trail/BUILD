load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "trail",
    hdrs = glob(["*.h"]),
    visibility = [
        "//engine:__subpackages__",
        "//lp:__pkg__",
        "//propagators/host:__pkg__",
        "//propagators/learning/integer:__pkg__",
        "//search/learning:__pkg__",
        "//tests:__subpackages__",
    ],
)
