#include "model/rewrite/selection.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "model/limits.h"
#include "model/rewrite/simplify.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

// Takes the terms that all cases have out of them.
std::vector<Term> TakeCommonTerms(std::vector<Case>& cases) {
  const auto precedes = [](const Term& a, const Term& b) {
    return std::pair(a.node, a.coefficient) < std::pair(b.node, b.coefficient);
  };
  std::vector<Term> common = cases[0].terms;
  for (const Case& one : cases) {
    std::erase_if(
        common, [&](Term term) { return !std::ranges::binary_search(one.terms, term, precedes); });
  }
  for (Case& one : cases) {
    std::erase_if(one.terms,
                  [&](Term term) { return std::ranges::binary_search(common, term, precedes); });
  }
  return common;
}

// What makes a function of one variable, but for which variable it is.
void AppendShape(const Graph& graph, Node node, std::vector<int64_t>& key) {
  const Entry& entry = graph[node];
  key.push_back(static_cast<int64_t>(entry.kind));
  if (entry.kind == Kind::kVariable) return;
  key.insert(key.end(), {graph[entry.operands[0]].low, std::ssize(entry.numbers)});
  key.insert(key.end(), entry.numbers.begin(), entry.numbers.end());
}

}  // namespace

Node Selector::Add(Term subject, Node variable, std::vector<Case> cases) {
  std::vector<Term> terms = TakeCommonTerms(cases);
  terms.push_back(subject);
  const int64_t enough = -graph_[graph_.Sum(terms)].low;  // For a value with no case.
  int64_t filler = enough;
  if (const auto columns = ColumnsOf(variable, cases)) {
    for (const auto& [other, column] : *columns) terms.push_back(MatrixOf(variable, other, column));
  } else {
    filler = std::ranges::min(cases, {}, &Case::constant).constant;
    terms.push_back(ElementOf(subject, variable, cases, Clamped(Wide{enough} - filler)));
  }
  std::vector<int64_t> constants(SpanOf(graph_[variable]) + 1, filler);
  for (const Case& one : cases) constants[one.value - graph_[variable].low] = one.constant;
  terms.push_back({NodeOfTable(graph_, variable, std::move(constants))});
  return SimpleSum(graph_, std::move(terms));
}

// Nothing unless each other variable is in most of the cases, once, and its matrix is small.
std::optional<std::map<Node, Selector::Column>> Selector::ColumnsOf(
    Node variable, const std::vector<Case>& cases) const {
  const Entry& selecting = graph_[variable];
  std::map<Node, size_t> counts;
  for (const Case& one : cases) {
    for (const auto& [node, coefficient] : one.terms) {
      const std::optional<Node> other = VariableUnder(graph_, node);
      const Wide reach = Magnitude(coefficient) * std::max(-graph_[node].low, graph_[node].high);
      if (!other || reach > kMaxNumber ||
          Wide{SpanOf(graph_[*other]) + 1} * (SpanOf(selecting) + 1) > Entry::kMaxTuples) {
        return std::nullopt;
      }
      ++counts[*other];
    }
  }
  if (std::ranges::any_of(counts,
                          [&](const auto& entry) { return 2 * entry.second <= cases.size(); }))
    return std::nullopt;
  std::map<Node, Column> columns;
  for (const Case& one : cases) {
    for (const Term& term : one.terms) {
      Column& column = columns[*VariableUnder(graph_, term.node)];
      column.resize(SpanOf(selecting) + 1);
      if (std::exchange(column[one.value - selecting.low], term)) return std::nullopt;
    }
  }
  return columns;
}

Term Selector::MatrixOf(Node variable, Node other, const Column& column) {
  int64_t factor = 0;
  int64_t sign = 1;
  for (const std::optional<Term>& term : column) {
    if (!term) continue;
    factor = std::gcd(factor, term->coefficient);
    sign = term->coefficient < 0 ? -1 : 1;
  }
  factor *= sign;
  const Entry& second = graph_[other];
  const int64_t width = SpanOf(second) + 1;
  std::vector<int64_t> key = {second.low, width};
  for (const std::optional<Term>& term : column) {
    key.push_back(term ? term->coefficient / factor : 0);
    if (term) AppendShape(graph_, term->node, key);
  }
  const auto [matrix, is_new] = matrices_.try_emplace(std::move(key));
  if (is_new) {
    std::vector<int64_t> entries(column.size() * width);
    for (size_t a = 0; a < column.size(); ++a) {
      if (!column[a]) continue;
      AddToTable(graph_, {column[a]->node, column[a]->coefficient / factor},
                 std::span(entries).subspan(a * width, width));
    }
    matrix->second = graph_.Share(std::move(entries));
  }
  const Node index =
      graph_.Sum({{variable, width}, {other}}, -Wide{width} * graph_[variable].low - second.low);
  return {graph_.Lookup(index, matrix->second), factor};
}

// The entries that no case gives are chosen so that the elements along a route have one array: the
// subject itself for a value that the variable lacks, as a node is not its own successor.
Term Selector::ElementOf(Term subject, Node variable, const std::vector<Case>& cases,
                         int64_t enough) {
  const bool is_negated = std::ranges::all_of(
      cases, [](const Case& one) { return one.terms.size() == 1 && one.terms[0].coefficient < 0; });
  const int64_t sign = is_negated ? -1 : 1;
  const Entry& selecting = graph_[variable];
  const int64_t first = FirstIndexOf(selecting);
  std::vector<std::optional<Node>> given(selecting.high - first + 1);
  for (const Case& one : cases) {
    const Node entry = graph_.Sum({{graph_.Sum(one.terms), sign}});
    given[one.value - first] = entry;
    enough = std::max(enough, is_negated ? -graph_[entry].low : graph_[entry].high);
  }
  const std::vector<bool> domain = DomainOf(graph_, variable);
  std::vector<Node> entries;
  for (int64_t value = first; value <= selecting.high; ++value) {
    const bool is_value = value >= selecting.low && domain[value - selecting.low];
    entries.push_back(given[value - first]                      ? *given[value - first]
                      : is_value || subject.coefficient == sign ? graph_.Constant(sign * enough)
                                                                : subject.node);
  }
  return {graph_.Element(graph_.Sum({{variable}}, -first), entries), sign};
}

}  // namespace trailbound::internal::rewrite
