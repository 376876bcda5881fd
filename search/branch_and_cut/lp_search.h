// Branch and cut on the whole network's LP.
#ifndef TRAILBOUND_SEARCH_BRANCH_AND_CUT_LP_SEARCH_H_
#define TRAILBOUND_SEARCH_BRANCH_AND_CUT_LP_SEARCH_H_

#include <memory>

#include "search/method.h"
#include "search/tree/assemble.h"

namespace trailbound::internal {

// Given enough work, it closes the incumbent. The plan serves the functions with no linear form.
std::unique_ptr<Method> MakeLpSearch(const Context& context, const Plan& plan,
                                     bool depth_first = false);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_BRANCH_AND_CUT_LP_SEARCH_H_
