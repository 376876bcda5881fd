// The nodes that stand for global constraints. All that depends on which one a node is lives in
// globals.cc: how it is made, the form that imposes it, its value, and its expansion.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_GLOBALS_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_GLOBALS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "model/expressions/graph.h"

namespace trailbound::internal::expr {

class Sink;

inline bool IsGlobal(const Entry& entry) { return entry.kind >= Kind::kDistinct; }
// Whether it is a condition that a form can impose: see forms/rule.h.
bool IsGlobalRule(const Entry& entry);
// Whether its operands are a capacity and then four for each Activity.
inline bool HasTasks(const Entry& entry) { return entry.kind >= Kind::kTasks; }
// The node whose operands the condition makes all different, if any.
std::optional<Node> DifferingIn(const Graph& graph, Node condition);

// The same global on other operands, in this graph or another.
Node GlobalLike(Graph& graph, const Entry& entry, std::vector<Node> operands);

// The form of a global rule. The calls give the i-th operand, as a number or as a condition.
Form RuleOf(const Entry& entry, absl::FunctionRef<Operand(size_t)> number,
            absl::FunctionRef<Condition(size_t)> condition);
// These two take the operands' values. A violation is 0 just where a global rule holds.
Cost ViolationOfGlobal(const Entry& entry, std::span<const int64_t> operands);
int64_t ValueOfGlobal(const Entry& entry, std::span<int64_t> operands);  // It may reorder them.

// A node of the same value, of quadratic size, with no premise. A form can only impose a rule, so
// this is how one gets a value: when it is negated, counted or compared.
Node Expansion(Graph& graph, Sink& sink, Node global);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_GLOBALS_H_
