#pragma once
#include <cstdio>
#include <cstdlib>
#define Knob(name, d)                                                \
  ([] {                                                              \
    static const double v = getenv(name) ? atof(getenv(name)) : (d); \
    return v;                                                        \
  }())
