// Cycle inequalities (Barahona and Mahjoub) on a program's disagreements.
//
// Around a cycle of Booleans, an even number of neighbours differ. So of any pattern with an odd
// number, at least one edge must depart from it.
#ifndef TRAILBOUND_LP_CUTS_CYCLES_H_
#define TRAILBOUND_LP_CUTS_CYCLES_H_

#include <span>
#include <vector>

#include "base/meter.h"
#include "lp/cuts/rounding.h"
#include "lp/program.h"

namespace trailbound::internal {

// Those that `values` violate. It looks for long cycles only when there are few short ones.
std::vector<Cut> SeparateCycles(const LinearProgram& program, std::span<const double> values,
                                Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_CUTS_CYCLES_H_
