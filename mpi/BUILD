load("//third_party:rules.bzl", "tb_binary")

# The only target that needs MPI.
tb_binary(
    name = "trailbound-mpi",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    visibility = ["//visibility:public"],
    deps = [
        "//api",
        "//api:errors",
        "//cli:commands",
        "//include:headers",
        "//search/parallel",
        "//third_party:mpi",
    ],
)
