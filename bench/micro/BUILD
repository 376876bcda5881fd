load("//third_party:rules.bzl", "tb_binary")

tb_binary(
    name = "push_pop",
    srcs = ["push_pop.cc"],
    deps = ["//engine/network"],
)

tb_binary(
    name = "regular",
    srcs = ["regular.cc"],
    deps = [
        "//engine/network",
        "//propagators/network:globals",
    ],
)
