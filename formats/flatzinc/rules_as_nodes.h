// The forms over integers as expressions, which is how FlatZinc can hold them.
#ifndef TRAILBOUND_FORMATS_FLATZINC_RULES_AS_NODES_H_
#define TRAILBOUND_FORMATS_FLATZINC_RULES_AS_NODES_H_

#include <span>

#include "model/expressions/expressions.h"
#include "model/problem.h"

namespace trailbound::internal::flatzinc {

// Adds the function to the expressions, unless its form lists values. Returns whether it did.
// `variables` has the node of each. The graph's premises mean nothing afterwards.
bool AddAsNodes(const Function& function, std::span<const expr::Node> variables,
                expr::Expressions& expressions);

}  // namespace trailbound::internal::flatzinc

#endif  // TRAILBOUND_FORMATS_FLATZINC_RULES_AS_NODES_H_
