load("//third_party:rules.bzl", "tb_library")

package(default_visibility = [
    "//api:__subpackages__",
    "//search:__subpackages__",
    "//tests:__subpackages__",
])

DRIVERS = [
    "account.*",
    "prospects.*",
    "schedule.*",
    "session.*",
]

# What a run's methods share.
tb_library(
    name = "shared",
    srcs = glob(
        ["*.cc"],
        exclude = DRIVERS,
    ),
    hdrs = glob(
        ["*.h"],
        exclude = DRIVERS,
    ),
    deps = ["//engine/network"],
)

# What drives them.
tb_library(
    name = "run",
    srcs = [
        "prospects.cc",
        "schedule.cc",
        "session.cc",
    ],
    hdrs = [
        "account.h",
        "prospects.h",
        "schedule.h",
        "session.h",
    ],
    deps = ["//search:method"],
)
