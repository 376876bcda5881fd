// What the tree search does for Enumerate() and BoundRoot(), for problems that it does not suit.
#ifndef TRAILBOUND_SEARCH_LEARNING_ENUMERATION_H_
#define TRAILBOUND_SEARCH_LEARNING_ENUMERATION_H_

#include <functional>

#include "base/meter.h"
#include "model/problem.h"
#include "search/run/options.h"

namespace trailbound::internal {

// Whether a domain is too wide to list, or there are more values in all than a network can hold.
bool HasWideDomains(const Problem& problem);
// That; or rules over integers, which a network only checks, are much of the problem, and the
// options ask for nothing that takes a network.
bool SuitsIntervals(const Problem& problem, const Options& options);

// Reports each solution that is cheaper than `upper_bound`, once. Returns whether that was all.
bool EnumerateByLearning(const Problem& problem, Cost upper_bound, Meter& meter,
                         const std::function<void(const Assignment&)>& report);

// The bound after propagating the root; at most `upper_bound`.
Cost BoundByPropagation(const Problem& problem, Cost upper_bound, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LEARNING_ENUMERATION_H_
