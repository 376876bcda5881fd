// A host's own parts in a solve: Options::offer, neighbourhood and check. Throws on misuse.
//
// They see the model as the host stated it, so they work beside the search and not inside it, and
// meet it in the best solution.
#ifndef TRAILBOUND_API_SOLVING_HOST_PARTS_H_
#define TRAILBOUND_API_SOLVING_HOST_PARTS_H_

#include <functional>

#include "api/model/model_data.h"
#include "search/run/outcome.h"
#include "trailbound/solve.h"

namespace trailbound::api {

// For Observer::on_poll. `data` outlives the result.
decltype(internal::Observer::on_poll) HostTurns(
    const ModelData& data, const Options& options,
    std::function<Solution(const internal::Assignment&)> to_solution);

// A search cannot take back a solution, so each rejection starts a new one, from the best that was
// accepted and under what is left of the limits.
Result SolveChecked(Model model, const Options& options);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_SOLVING_HOST_PARTS_H_
