// The call that takes a CP-SAT model.
#ifndef TRAILBOUND_PYTHON_NATIVE_CPSAT_H_
#define TRAILBOUND_PYTHON_NATIVE_CPSAT_H_

#include "python/native/calls.h"

namespace trailbound::python {

void BindCpSat(py::module_& module);

}  // namespace trailbound::python

#endif  // TRAILBOUND_PYTHON_NATIVE_CPSAT_H_
