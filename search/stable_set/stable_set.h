// Branch and bound for a heaviest stable set, on bit sets.
//
// Soft arc consistency sees conflicts two at a time, and so bounds a clique of k unit vertices by
// k / 2. Here the candidates' weights are covered by cliques, and a stable set takes at most one
// vertex from each. It is apart from TreeSearch because it needs no network: on a dense graph it
// proves in a twentieth of a second what that does not in fifty times as long (docs/benchmarks.md).
#ifndef TRAILBOUND_SEARCH_STABLE_SET_STABLE_SET_H_
#define TRAILBOUND_SEARCH_STABLE_SET_STABLE_SET_H_

#include <memory>

#include "search/method.h"

namespace trailbound::internal {

// Whether the normal problem has that form, with conflicts dense enough for cliques to matter.
bool IsDenseStableSet(const Problem& problem);

// Null unless it has.
std::unique_ptr<Method> MakeStableSetSearch(const Context& context);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_STABLE_SET_STABLE_SET_H_
