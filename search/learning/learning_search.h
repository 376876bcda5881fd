// Search with clause learning, as a method. It closes in on the optimum from both sides: descent
// asks for a solution cheaper than the incumbent's, and cores raise the bound.
//
// All that it learns holds of the solutions that are cheaper than the incumbent's.
#ifndef TRAILBOUND_SEARCH_LEARNING_LEARNING_SEARCH_H_
#define TRAILBOUND_SEARCH_LEARNING_LEARNING_SEARCH_H_

#include <memory>

#include "search/method.h"

namespace trailbound::internal {

// The problem need not be normal, nor its domains listable. Setting up takes time in proportion to
// the problem's size, and is done in the first turn. It seeks only totals below `ceiling`, and
// ends once it has shown that there are none.
// The first phase of cores is longer by the work `core_lead`.
std::unique_ptr<Method> MakeLearningSearch(const Context& context, Cost ceiling = kForbidden,
                                           int64_t core_lead = 0);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LEARNING_LEARNING_SEARCH_H_
