// A host's own parts, written in Python: a propagator, and those that join a solve.
#ifndef TRAILBOUND_PYTHON_NATIVE_HOST_H_
#define TRAILBOUND_PYTHON_NATIVE_HOST_H_

#include "python/native/convert.h"
#include "trailbound/options.h"
#include "trailbound/propagator.h"

namespace trailbound::python {

// From a trailbound.Propagator.
Propagator ToPropagator(const py::handle& propagator);
decltype(Custom::minima) ToMinima(const py::handle& function, int decimals);
// For each variable, a dict from each value to its price.
py::list FromChoices(std::span<const std::vector<PricedValue>> choices);

// Each function is given a solution as its values and its cost.
decltype(Options::offer) ToOffer(const py::handle& function);
decltype(Options::neighbourhood) ToNeighbourhood(const py::handle& function);
decltype(Options::check) ToCheck(const py::handle& function);

void BindPropagation(py::module_& module);

}  // namespace trailbound::python

#endif  // TRAILBOUND_PYTHON_NATIVE_HOST_H_
