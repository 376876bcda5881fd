// Solves a program through a smaller one, and answers in the terms of the whole.
//
// A Boolean variable is one column and no row. Fixed columns are left out. Lazy rows wait outside
// until an optimum violates them, and till then their multipliers are 0. Setting a basis sends back
// those that it leaves slack, unless they have lately had a multiplier.
#ifndef TRAILBOUND_LP_SIMPLEX_REDUCED_SIMPLEX_H_
#define TRAILBOUND_LP_SIMPLEX_REDUCED_SIMPLEX_H_

#include <cstdint>
#include <memory>

#include "lp/simplex/simplex.h"

namespace trailbound::internal {

// Inequalities are lazy if there are many. Just MakeSimplex() if there is little to leave out.
std::unique_ptr<Simplex> MakeReducedSimplex(const LinearProgram& program, Meter& meter);

// Every row is lazy, and it takes in no more while it holds `most_rows`.
std::unique_ptr<Simplex> MakeLazySimplex(const LinearProgram& program, Meter& meter,
                                         int64_t most_rows);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_SIMPLEX_REDUCED_SIMPLEX_H_
