// Functions of one variable, as tables and back. Gathering them keeps a sum's terms as few as its
// variables, where a model with a Boolean for each choice has one for each value.
#ifndef TRAILBOUND_MODEL_REWRITE_UNARY_H_
#define TRAILBOUND_MODEL_REWRITE_UNARY_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/rewrite/conditions.h"

namespace trailbound::internal::rewrite {

// The most values between a variable's bounds for which a table is always affordable.
inline constexpr int64_t kSmallSpan = 1024;

// For a new variable. The numbers are ascending, and there is one at least.
Numbering NumberingOf(const std::vector<int64_t>& numbers);

// The variable, if the node is one, or a test or a lookup of one.
std::optional<Node> VariableUnder(const Graph& graph, Node node);

// Here and below, a table has an entry for each number between the variable's bounds.
std::vector<bool> DomainOf(const Graph& graph, Node variable);
// Adds a term that has a VariableUnder() it.
void AddToTable(const Graph& graph, Term term, std::span<int64_t> table);
// The simplest node with those values: a constant, a test, a linear function or a lookup.
Node NodeOfTable(Graph& graph, Node variable, std::vector<int64_t> table);

// The number that stands for entry 0 of an array that the variable indexes: 0 if that wastes
// little, so that the index is the variable itself.
int64_t FirstIndexOf(const Entry& variable);

// Replaces the terms on each variable of few values by one or two, and adds to the constant.
void GatherUnaryTerms(Graph& graph, std::vector<Term>& terms, Wide& constant);

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_UNARY_H_
