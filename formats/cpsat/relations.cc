// The constraints on which values go together. A table or an automaton is a function where it can
// be, for the sake of its propagator, and otherwise an expression.
#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "formats/cpsat/constraints.h"
#include "model/expressions/compounds.h"

namespace trailbound::internal::cpsat {
namespace {

// A listed scope's values rise or fall with their indices.
std::optional<ValueIndex> IndexAmong(const std::vector<int64_t>& values, int64_t value) {
  const auto found = values.front() <= values.back()
                         ? std::ranges::lower_bound(values, value)
                         : std::ranges::lower_bound(values, value, std::greater());
  if (found == values.end() || *found != value) return std::nullopt;
  return found - values.begin();
}

Function TableOf(const build::Scope& scope, const Integers& values, bool is_negated) {
  std::vector<ValueIndex> tuples;
  const size_t arity = scope.variables.size();
  for (size_t row = 0; row < values.size(); row += arity) {
    const size_t before = tuples.size();
    for (size_t i = 0; i < arity; ++i) {
      if (const auto a = IndexAmong(scope.values[i], values[row + i])) tuples.push_back(*a);
    }
    if (tuples.size() < before + arity) tuples.resize(before);
  }
  std::vector<Cost> costs(tuples.size() / arity, is_negated ? kForbidden : 0);
  return TableFunction(scope.variables, Table::Sparse(scope.sizes, is_negated ? 0 : kForbidden,
                                                      std::move(tuples), std::move(costs)));
}

build::Language LanguageOf(const Message& message) {
  enum Field { kStart = 2, kFinals = 3, kTails = 4, kHeads = 5, kLabels = 6 };
  absl::flat_hash_map<int64_t, int> states;
  const auto number_of = [&](int64_t state) {
    return states.try_emplace(state, states.size()).first->second;
  };
  build::Language language = {.starts = {{number_of(message.Integer(kStart)), 0}}};
  for (const int64_t state : message.AllIntegers(kFinals))
    language.finals.emplace_back(number_of(state), 0);
  const Integers tails = message.AllIntegers(kTails);
  const Integers heads = message.AllIntegers(kHeads);
  const Integers labels = message.AllIntegers(kLabels);
  if (tails.size() != heads.size() || tails.size() != labels.size())
    RefuseModel("an automaton's tails, heads and labels differ in number");
  for (size_t i = 0; i < tails.size(); ++i)
    language.transitions.push_back({number_of(tails[i]), labels[i], number_of(heads[i])});
  language.num_states = static_cast<int>(states.size());
  return language;
}

expr::Acceptor AcceptorOf(const build::Language& language) {
  expr::Acceptor acceptor = {.start = language.starts[0].first};
  for (const auto& [state, cost] : language.finals) acceptor.finals.push_back(state);
  for (const build::Transition& move : language.transitions)
    acceptor.moves.push_back({move.from, expr::Clamped(move.value), move.to});
  return acceptor;
}

}  // namespace

void AddAllDifferent(Builder& builder, const Message& message) {
  constexpr int kExpressions = 1;
  builder.Require(builder.graph().AllDifferent(builder.Expressions(message, kExpressions)));
}

void AddElement(Builder& builder, const Message& message) {
  enum Field { kIndexVariable = 1, kTargetVariable, kVariables, kIndex, kTarget, kExpressions };
  expr::Graph& graph = builder.graph();
  const std::vector<Node> entries = builder.Expressions(message, kExpressions, kVariables);
  if (entries.empty()) return builder.RequireAny({});
  const auto operand = [&](int field, int variable_field) {
    return message.Has(kVariables) ? builder.Integer(message.Integer(variable_field))
                                   : builder.Expression(message.Child(field));
  };
  const Node index = operand(kIndex, kIndexVariable);
  builder.Require(graph.Between(index, 0, std::ssize(entries) - 1));
  builder.Require(graph.Equal(operand(kTarget, kTargetVariable), graph.Element(index, entries)));
}

void AddInverse(Builder& builder, const Message& message) {
  enum Field { kDirect = 1, kInverse = 2 };
  expr::Graph& graph = builder.graph();
  std::vector<Node> sides[2];
  for (const int field : {kDirect, kInverse}) {
    for (const int64_t reference : message.AllIntegers(field))
      sides[field - kDirect].push_back(builder.Integer(reference));
  }
  const int64_t n = std::ssize(sides[0]);
  if (std::ssize(sides[1]) != n) RefuseModel("an inverse's two sides differ in length");
  for (const std::vector<Node>& side : sides) {
    for (const Node node : side) builder.Require(graph.Between(node, 0, n - 1));
    builder.Require(graph.AllDifferent(side));
  }
  for (int64_t i = 0; i < n; ++i)
    builder.Require(graph.Between(graph.Element(sides[0][i], sides[1]), i, i));
}

void AddTable(Builder& builder, const Message& message) {
  enum Field { kVariables = 1, kValues = 2, kNegated = 3, kExpressions = 4 };
  expr::Graph& graph = builder.graph();
  const std::vector<Node> columns = builder.Expressions(message, kExpressions, kVariables);
  const Integers values = message.AllIntegers(kValues);
  const bool is_negated = message.Integer(kNegated) != 0;
  if (columns.empty()) return;
  if (values.size() % columns.size() != 0) RefuseModel("a table's last tuple is cut short");
  if (const std::optional<build::Scope> scope = builder.ListedScope(columns))
    return builder.Add(TableOf(*scope, values, is_negated));
  const Node is_row = expr::IsRow(graph, columns, values);
  builder.Require(is_negated ? graph.Not(is_row) : is_row);
}

void AddAutomaton(Builder& builder, const Message& message) {
  enum Field { kVariables = 7, kExpressions = 8 };
  const std::vector<Node> word = builder.Expressions(message, kExpressions, kVariables);
  const build::Language language = LanguageOf(message);
  if (const std::optional<build::Scope> scope = builder.ListedScope(word))
    return builder.Add(build::Regular(*scope, language));
  builder.Require(expr::Accepts(builder.graph(), AcceptorOf(language), word));
}

}  // namespace trailbound::internal::cpsat
