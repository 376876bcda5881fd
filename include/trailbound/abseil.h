// The API passes Abseil's types, whose layout differs between its releases. So a program that is
// compiled against another release than the library was would crash, and is refused here.
#ifndef TRAILBOUND_ABSEIL_H_
#define TRAILBOUND_ABSEIL_H_

#include "absl/base/config.h"

// The build, or the installation, defines this where the library and its user could differ.
#if defined(TRAILBOUND_ABSEIL_RELEASE) && TRAILBOUND_ABSEIL_RELEASE != ABSL_LTS_RELEASE_VERSION
#error \
    "trailbound was built with another Abseil release: see `pkg-config --print-requires trailbound`"
#endif

#endif  // TRAILBOUND_ABSEIL_H_
