// The step from a problem's expressions as they were stated to their canonical form.
#ifndef TRAILBOUND_SEARCH_PRESOLVE_REWRITING_H_
#define TRAILBOUND_SEARCH_PRESOLVE_REWRITING_H_

#include <functional>

#include "search/method.h"
#include "search/run/options.h"

namespace trailbound::internal {

// The problem has expressions. Calls `search` on the rewritten problem, with the options in its
// terms. If there is nothing to rewrite, or the meter stops first, it is called on the context as
// it is.
void WithRewritten(const Context& context, const Options& options,
                   const std::function<void(const Context&, const Options&)>& search);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PRESOLVE_REWRITING_H_
