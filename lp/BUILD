load("//third_party:rules.bzl", "tb_library")

package(default_visibility = [
    "//api:__pkg__",
    "//search:__subpackages__",
    "//tests:__subpackages__",
])

FORMS_SRCS = [
    "linearize.cc",
    "lp_text.cc",
    "program.cc",
]

FORMS_HDRS = [name.replace(".cc", ".h") for name in FORMS_SRCS]

tb_library(
    name = "forms",
    srcs = glob(["forms/*"]) + FORMS_SRCS,
    hdrs = FORMS_HDRS,
    deps = [
        "//model",
        "//third_party:abseil",
    ],
)

tb_library(
    name = "lp",
    srcs = glob(
        [
            "*.cc",
            "cuts/*.cc",
            "simplex/*.cc",
        ],
        exclude = FORMS_SRCS,
    ),
    hdrs = glob(
        [
            "*.h",
            "cuts/*.h",
            "simplex/*.h",
        ],
        exclude = FORMS_HDRS,
    ),
    copts = ["-O3"],
    deps = [
        ":forms",
        "//base",
        "//engine/network",
        "//model",
        "//third_party:clp",
        "//trail",
    ],
)
