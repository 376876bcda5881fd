load("//third_party:rules.bzl", "tb_library")

package(default_visibility = [
    "//api:__subpackages__",
    "//search:__subpackages__",
    "//tests:__subpackages__",
])

DRIVERS = [
    "account.*",
    "offer.*",
    "prospects.*",
    "schedule.*",
    "session.*",
    "sideline.*",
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
    deps = [
        "//base",
        "//engine/network",
        "//model",
    ],
)

# What drives them.
tb_library(
    name = "run",
    srcs = [
        "prospects.cc",
        "schedule.cc",
        "session.cc",
        "sideline.cc",
    ],
    hdrs = [
        "account.h",
        "offer.h",
        "prospects.h",
        "schedule.h",
        "session.h",
        "sideline.h",
    ],
    deps = [
        ":shared",
        "//base",
        "//model/structure",
        "//search:method",
    ],
)
