// Recovers automata. Rules and costs that slide along one row of variables, such as limits on runs
// and on successions, become one weighted automaton, together with those at the row's start, which
// a history gives. It sees them all at once, and gives the row's cheapest word.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_SLIDING_RULES_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_SLIDING_RULES_H_

#include <vector>

#include "model/expressions/graph.h"
#include "model/expressions/sink.h"

namespace trailbound::internal::expr {

// Takes the conditions and the terms that it adds to the sink out of their lists.
void LowerSlidingRules(Graph& graph, Sink& sink, std::vector<Node>& required,
                       std::vector<Term>& objective);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_SLIDING_RULES_H_
