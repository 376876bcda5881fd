// Lets a user's own rule choose the search's decisions.
#ifndef TRAILBOUND_API_SOLVING_BRANCHING_H_
#define TRAILBOUND_API_SOLVING_BRANCHING_H_

#include <functional>
#include <memory>
#include <optional>

#include "api/model/model_data.h"
#include "search/tree/brancher.h"
#include "trailbound/options.h"

namespace trailbound::api {

// `fallback` chooses where the rule does not. `data` outlives the result, which throws when the
// rule does or chooses wrongly (see errors.h).
std::unique_ptr<internal::Brancher> MakeUserBrancher(
    const ModelData& data, std::function<std::optional<Literal>(const Node&)> rule,
    std::unique_ptr<internal::Brancher> fallback);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_SOLVING_BRANCHING_H_
