load("//tests:rules.bzl", "tb_pytest")

tb_pytest(
    name = "gecode",
    data = ["//examples:gecode/timetable"],
    tags = ["gecode"],
)
