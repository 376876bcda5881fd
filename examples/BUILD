load("@rules_cc//cc:defs.bzl", "cc_binary")
load("//third_party:rules.bzl", "tb_binary")

package(default_visibility = ["//tests:__subpackages__"])

# Each program, and what it needs beside the library.
PROGRAMS = {
    "branch_and_bound": [],
    "custom_function": ["//:testing"],
    "roster": [],
    "soft_count": ["//:testing"],
}

[
    tb_binary(
        name = name,
        srcs = [name + ".cc"],
        copts = ["-O0"],
        deps = ["//:trailbound"] + deps,
    )
    for name, deps in PROGRAMS.items()
]

cc_binary(
    name = "from_c",
    srcs = ["from_c.c"],
    copts = [
        "-std=c99",
        "-Wpedantic",
    ],
    deps = ["//:trailbound"],
)

tb_binary(
    name = "gecode/timetable",
    srcs = glob(["gecode/*"]),
    tags = ["gecode"],
    deps = [
        "//:trailbound",
        "//third_party:gecode",
    ],
)

filegroup(
    name = "programs",
    srcs = PROGRAMS.keys() + ["from_c"],
)

filegroup(
    name = "sources",
    srcs = glob(
        ["**"],
        exclude = ["**/*.pyc"],
    ),
)
