// A lower bound from disjoint parts of a network: the sum of their optima, with the functions
// between them left out.
//
// The parts start as the groups of variables that the best solution's costs tie together, so that
// it pays nothing between them. If it is the best in each part, it is optimal. A cheaper assignment
// of a part either improves it, or shows which neighbours the part must take in. Where the cost
// sits in a few dense clusters, as in frequency assignment or a runway's rush hours, the proof is
// the sum of theirs and not the product.
#ifndef TRAILBOUND_SEARCH_PARTS_DISJOINT_PARTS_H_
#define TRAILBOUND_SEARCH_PARTS_DISJOINT_PARTS_H_

#include <memory>

#include "search/method.h"

namespace trailbound::internal {

// The problem is normal. Branch and bound solves the parts if every function is a table, and
// otherwise clause learning does. Null if some rule is wide, or few functions have costs.
std::unique_ptr<Method> MakeDisjointPartsSearch(const Context& context);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARTS_DISJOINT_PARTS_H_
