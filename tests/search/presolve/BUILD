load("//third_party:rules.bzl", "tb_test")

tb_test(
    name = "presolve",
    srcs = glob(["*.cc"]),
    deps = [
        "//search/presolve",
        "//search/and_or",
        "//search/parts",
        "//search/stable_set",
        "//tests/search/structure:networks",
    ],
)
