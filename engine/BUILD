load("//third_party:rules.bzl", "tb_library")

tb_library(
    name = "queues",
    hdrs = ["queues.h"],
    visibility = ["//engine:__subpackages__"],
)
