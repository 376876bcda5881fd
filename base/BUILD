load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "base",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = ["//:__subpackages__"],
    deps = ["//third_party:abseil"],
)
