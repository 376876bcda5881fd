// Solves on several threads or processes, or with a checkpoint. docs/parallel.md tells how.
#ifndef TRAILBOUND_SEARCH_PARALLEL_SOLVE_H_
#define TRAILBOUND_SEARCH_PARALLEL_SOLVE_H_

#include <string>

#include "absl/status/statusor.h"
#include "model/problem.h"
#include "search/parallel/checkpoint/checkpointer.h"
#include "search/parallel/remote.h"
#include "search/run/options.h"
#include "search/run/outcome.h"

namespace trailbound::internal {

struct SharedOutcome : Outcome {
  absl::Status checkpoint;  // Of the last attempt to save it.
  std::string warning;      // Empty if there is none.
};

// As Solve(), on `options.threads` threads of this process and of each of the server's clients.
// `checkpoint` is a path, or empty. What a callback or an oracle throws, on any thread, is thrown
// again from here. If `repeatable`, which needs there to be no server, the search does not depend
// on how fast its threads run.
absl::StatusOr<SharedOutcome> SolveShared(const Problem& problem, const Options& options,
                                          const Observer& observer, const std::string& checkpoint,
                                          Server* server = nullptr, bool repeatable = false,
                                          const StatedModel& stated = {});

// On a client: searches for the server's process until that stops. Of the limits, only `cancel`
// counts. The caller then says goodbye.
absl::Status Assist(const Problem& problem, Options options, Transport& transport);

// A failure stops the solve.
void SayGoodbye(Transport& transport, const absl::Status& status);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_SOLVE_H_
