// A short turn of local search on its own, before anything heavy is built.
#ifndef TRAILBOUND_SEARCH_LOCAL_FIRST_SOLUTION_H_
#define TRAILBOUND_SEARCH_LOCAL_FIRST_SOLUTION_H_

#include <cstdint>
#include <optional>

#include "search/method.h"

namespace trailbound::internal {

// Searches `normal` until it has a solution or has done `work`, starting from `start` if there is
// one, which may be partial or forbidden. Its first variables are those of the task's problem,
// whose incumbent hears of what is found. Returns the solution, or else what came nearest to one.
// With `goes_on` it spends all the work, and improves what it finds.
std::optional<Assignment> SeekFirstSolution(const Context& context, const Problem& normal,
                                            std::optional<Assignment> start, int64_t work,
                                            bool goes_on = false);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_FIRST_SOLUTION_H_
