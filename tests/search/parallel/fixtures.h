// Problems with enough search in them to share, and processes that are really threads.
#ifndef TRAILBOUND_TESTS_SEARCH_PARALLEL_FIXTURES_H_
#define TRAILBOUND_TESTS_SEARCH_PARALLEL_FIXTURES_H_

#include <string>
#include <vector>

#include "search/parallel/solve.h"

namespace trailbound::internal {

// So many independent parts, each with a binary table on most pairs of its variables.
Problem DenseParts(int seed, int num_variables, int num_parts = 1);

// Fails the test if a solution is no better than the last, or a bound falls or passes `optimum`.
Observer Watchdog(Cost optimum);

struct Client {
  const Problem* problem;
  Options options;
};

// SolveShared(), with each client on a thread of its own and every message sent as bytes.
absl::StatusOr<SharedOutcome> SolveWithClients(const Problem& problem, const Options& options,
                                               const std::vector<Client>& clients,
                                               const Observer& observer = {},
                                               const std::string& checkpoint = "");

}  // namespace trailbound::internal

#endif  // TRAILBOUND_TESTS_SEARCH_PARALLEL_FIXTURES_H_
