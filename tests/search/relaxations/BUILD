load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "relaxations_test",
    size = "small",
    srcs = ["relaxations_test.cc"],
    deps = [
        "//search/relaxations",
        "//tests/harness:seeds",
        "//tests/harness:stated",
    ],
)
