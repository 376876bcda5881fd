// A network of clauses and rows over Booleans, as .wcnf and .opb files give, often spells a model
// over larger domains, with a Boolean for each value. As expressions, the rewrites can undo that.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_BOOLEANS_H_
#define TRAILBOUND_SEARCH_PRESOLVE_BOOLEANS_H_

#include <optional>

#include "search/method.h"
#include "search/run/options.h"

namespace trailbound::internal {

// The same variables, and the same total for every assignment. Empty unless the problem is flat
// and nearly all of its Booleans fall into disjoint groups of which exactly one is true. Other
// networks of Booleans are best as they are, for clause learning and the LP.
std::optional<Problem> ChoicesAsExpressions(const Context& context, const Options& options);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_BOOLEANS_H_
