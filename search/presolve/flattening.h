// The step from a problem with expressions to the functions that the exact methods share.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_FLATTENING_H_
#define TRAILBOUND_SEARCH_PRESOLVE_FLATTENING_H_

#include <functional>

#include "search/method.h"
#include "search/run/options.h"

namespace trailbound::internal {

// Calls `search` on the flat problem, with the options in its terms, unless the meter stops first.
// Throws a Refusal if the problem cannot be flattened.
void WithFlattened(const Context& context, const Options& options,
                   const std::function<void(const Context&, const Options&)>& search);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_FLATTENING_H_
