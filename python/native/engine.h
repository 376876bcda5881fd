// The stepwise engine.
#ifndef TRAILBOUND_PYTHON_NATIVE_ENGINE_H_
#define TRAILBOUND_PYTHON_NATIVE_ENGINE_H_

#include "python/native/calls.h"

namespace trailbound::python {

void BindEngine(py::module_& module);

}  // namespace trailbound::python

#endif  // TRAILBOUND_PYTHON_NATIVE_ENGINE_H_
