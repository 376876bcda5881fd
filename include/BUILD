cc_library(
    name = "headers",
    hdrs = glob(["trailbound/*.h"]),
    includes = ["."],
    visibility = ["//api:__subpackages__"],
    deps = ["//third_party:abseil"],
)
