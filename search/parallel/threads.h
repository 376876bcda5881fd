// One process's part in a parallel solve: it reduces the problem once, and searches what is left on
// all its threads.
#ifndef TRAILBOUND_SEARCH_PARALLEL_THREADS_H_
#define TRAILBOUND_SEARCH_PARALLEL_THREADS_H_

#include <cstdint>
#include <functional>
#include <optional>

#include "search/parallel/worker.h"
#include "search/run/session.h"

namespace trailbound::internal {

// Told the origin that was used, and the key of the problem that it led to. It is told with no key
// when a method is to be saved before that is known.
using OnReduced = std::function<void(const Origin&, std::optional<uint64_t>)>;

// Returns when the team has stopped. The calling thread is one of the workers, and the only one
// that asks the session whether to stop. What a worker throws is left in the team.
void RunThreads(Session& session, const Options& options, const Briefing& briefing, Team& team,
                const OnReduced& on_reduced);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_THREADS_H_
