// Presolve for branch and cut: rewrites rows so that the same integer points have a tighter LP.
#ifndef TRAILBOUND_LP_STRENGTHEN_H_
#define TRAILBOUND_LP_STRENGTHEN_H_

#include "base/meter.h"
#include "lp/program.h"

namespace trailbound::internal {

// Lowers each weight that is larger than its row can use. Then grows each at-most-one row into a
// maximal clique of conflicts, and drops the rows that such a clique contains.
void Strengthen(LinearProgram& program, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_STRENGTHEN_H_
