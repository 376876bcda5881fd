// The overload of a resource, from its load at each instant. Moving a task costs its length, so
// this is for short tasks, such as exams in periods.
#ifndef TRAILBOUND_SEARCH_GRAPH_INVARIANTS_LOAD_PROFILE_H_
#define TRAILBOUND_SEARCH_GRAPH_INVARIANTS_LOAD_PROFILE_H_

#include <memory>
#include <optional>
#include <vector>

#include "search/graph/invariants/globals.h"

namespace trailbound::internal::graph {

// The instants at which the node's tasks may run, if it has tasks and this suits them.
std::optional<expr::Interval> ShortHorizonOf(const expr::Graph& graph, expr::Node node);

// The inputs are the node's operands.
std::unique_ptr<Global> MakeLoadProfile(std::vector<Input> inputs, expr::Interval horizon);

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_INVARIANTS_LOAD_PROFILE_H_
