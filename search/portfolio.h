// What `auto` means: which methods attack a problem, when each starts, and its share of the work.
// The choice rests on the network's structure and on counted work alone.
#ifndef TRAILBOUND_SEARCH_PORTFOLIO_H_
#define TRAILBOUND_SEARCH_PORTFOLIO_H_

#include <memory>
#include <vector>

#include "search/run/offer.h"
#include "search/run/options.h"
#include "search/run/schedule.h"

namespace trailbound::internal {

// Given enough work, it closes the incumbent. The options outlive it.
std::unique_ptr<Schedule> MakePortfolio(const Context& context, const Options& options);

// The methods that work on a problem with expressions before it is flattened.
std::vector<MethodSpec> StatedMethods(const Options& options, const Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PORTFOLIO_H_
