// The global nodes, spelt out in simpler ones. A form can only impose such a condition, so this is
// how one gets a value: when it is negated, counted or compared.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_GLOBALS_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_GLOBALS_H_

#include "model/expressions/graph.h"
#include "model/expressions/sink.h"

namespace trailbound::internal::expr {

inline bool IsGlobal(const Entry& entry) { return entry.kind >= Kind::kDistinct; }

// A node of the same value, of quadratic size, with no premise.
Node Expansion(Graph& graph, Sink& sink, Node global);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_GLOBALS_H_
