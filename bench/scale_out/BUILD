load("//third_party:rules.bzl", "tb_binary")

tb_binary(
    name = "scale_out",
    srcs = ["scale_out.cc"],
    deps = ["//search/parallel"],
)
