// One worker's copy of the portfolio. Over all workers, each method keeps about the share of the
// work that it has on one thread, so whichever would have won there wins sooner.
#ifndef TRAILBOUND_SEARCH_PARALLEL_SHARED_PORTFOLIO_H_
#define TRAILBOUND_SEARCH_PARALLEL_SHARED_PORTFOLIO_H_

#include <cstdint>
#include <memory>

#include "search/method.h"
#include "search/parallel/worker.h"
#include "search/run/options.h"

namespace trailbound::internal {

// `key` is the context's. The worker and the options outlive the result.
std::unique_ptr<Method> MakeSharedPortfolio(const Context& context, uint64_t key,
                                            const Options& options, Worker& worker);

// Gives a method what earlier runs have left of its turn before presolve, and saves it.
void RunSavedOpening(const Context& flat, std::unique_ptr<Method> method, int64_t work,
                     Worker& worker);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_SHARED_PORTFOLIO_H_
