#include "model/rewrite/unary.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "model/limits.h"

namespace trailbound::internal::rewrite {
namespace {

// `places` are those of the domain's values. A run of members goes on over the holes within it.
Node TestOfValue(Graph& graph, Node variable, const std::vector<int64_t>& places,
                 const std::vector<int64_t>& table, int64_t value) {
  const int64_t low = graph[variable].low;
  IntervalSet set;
  bool is_in_run = false;
  for (const int64_t place : places) {
    const bool is_member = table[place] == value;
    if (is_member && !is_in_run) set.push_back({low + place, low + place});
    if (is_member) set.back().high = low + place;
    is_in_run = is_member;
  }
  return graph.Within(variable, std::move(set));
}

Node LookupOfTable(Graph& graph, Node variable, const std::vector<int64_t>& places,
                   std::vector<int64_t> table) {
  // The sign of a sum is arbitrary, so equal arrays are found only if one sign is preferred.
  int64_t largest = 0;
  for (const int64_t place : places) {
    if (Magnitude(table[place]) > Magnitude(largest)) largest = table[place];
  }
  const int64_t sign = largest < 0 ? -1 : 1;
  const int64_t first = FirstIndexOf(graph[variable]);
  const int64_t padding = graph[variable].low - first;
  std::vector<int64_t> array(padding + table.size(), sign * table[0]);
  for (const int64_t place : places) array[padding + place] = sign * table[place];
  const Node index = graph.Sum({{variable}}, -first);
  return graph.Sum({{graph.Lookup(index, graph.Share(std::move(array))), sign}});
}

// A table that is mostly 0, and otherwise one positive or one negative number, is better as a test
// for each: they seldom change, and a count can be read off them.
std::vector<std::vector<int64_t>> SplitBySign(std::vector<int64_t> table) {
  const auto [least, most] = std::ranges::minmax(table);
  const int64_t zeros = std::ranges::count(table, 0);
  const int64_t ends = std::ranges::count(table, least) + std::ranges::count(table, most);
  if (least >= 0 || most <= 0 || zeros + ends < std::ssize(table) || zeros <= ends)
    return {std::move(table)};
  std::vector<int64_t> negative = table;
  std::ranges::replace(table, least, 0);
  std::ranges::replace(negative, most, 0);
  return {std::move(table), std::move(negative)};
}

}  // namespace

Numbering NumberingOf(const std::vector<int64_t>& numbers) {
  Numbering numbering = {std::ssize(numbers), numbers[0]};
  if (numbers.back() - numbers[0] >= numbering.size)
    numbering.listed = std::make_shared<const std::vector<int64_t>>(numbers);
  return numbering;
}

std::optional<Node> VariableUnder(const Graph& graph, Node node) {
  const Entry& entry = graph[node];
  if (entry.kind == Kind::kWithin || entry.kind == Kind::kLookup) node = entry.operands[0];
  if (const Entry& index = graph[node];
      entry.kind == Kind::kLookup && index.is_affine() && index.numbers[0] == 1) {
    node = index.operands[0];
  }
  return graph[node].kind == Kind::kVariable ? std::optional(node) : std::nullopt;
}

std::vector<bool> DomainOf(const Graph& graph, Node variable) {
  const Entry& entry = graph[variable];
  std::vector<bool> domain(SpanOf(entry) + 1, IsIntervalVariable(entry));
  if (IsIntervalVariable(entry)) return domain;
  for (const int64_t number : *graph.NumbersOf(variable).listed) domain[number - entry.low] = true;
  return domain;
}

void AddToTable(const Graph& graph, Term term, std::span<int64_t> table) {
  const Entry& entry = graph[term.node];
  if (entry.kind == Kind::kVariable) {
    for (int64_t i = 0; i < std::ssize(table); ++i) table[i] += term.coefficient * (entry.low + i);
    return;
  }
  const int64_t low = graph[entry.operands[0]].low;
  if (entry.kind == Kind::kWithin) {
    for (size_t k = 0; k < entry.numbers.size(); k += 2) {
      for (int64_t v = entry.numbers[k]; v <= entry.numbers[k + 1]; ++v)
        table[v - low] += term.coefficient;
    }
    return;
  }
  const std::span<const int64_t> array = graph.ArrayOf(entry);
  for (int64_t i = 0; i < std::ssize(table); ++i)
    table[i] += term.coefficient * array[std::clamp<int64_t>(low + i, 0, std::ssize(array) - 1)];
}

int64_t FirstIndexOf(const Entry& variable) {
  return variable.low >= 0 && variable.low <= SpanOf(variable) + 1 ? 0 : variable.low;
}

Node NodeOfTable(Graph& graph, Node variable, std::vector<int64_t> table) {
  const std::vector<bool> domain = DomainOf(graph, variable);
  std::vector<int64_t> places;
  int64_t least = table[0];
  int64_t most = table[0];
  for (int64_t i = 0; i < std::ssize(table); ++i) {
    if (!domain[i]) continue;
    places.push_back(i);
    least = std::min(least, table[i]);
    most = std::max(most, table[i]);
  }
  if (least == most) return graph.Constant(least);
  if (std::ranges::all_of(places,
                          [&](int64_t i) { return table[i] == least || table[i] == most; })) {
    const auto [usual, special] = most == 0 ? std::pair(most, least) : std::pair(least, most);
    return graph.Sum({{TestOfValue(graph, variable, places, table, special), special - usual}},
                     usual);
  }
  const int64_t slope = (table.back() - table[0]) / places.back();
  if (std::ranges::all_of(places, [&](int64_t i) { return table[i] == table[0] + slope * i; }))
    return graph.Sum({{variable, slope}}, table[0] - Wide{slope} * graph[variable].low);
  return LookupOfTable(graph, variable, places, std::move(table));
}

void GatherUnaryTerms(Graph& graph, std::vector<Term>& terms, Wide& constant) {
  constexpr int64_t kValuesPerTerm = 32;
  absl::InlinedVector<std::pair<Node, int>, 16> places;  // Of the terms, by variable.
  for (int i = 0; i < std::ssize(terms); ++i) {
    if (const auto variable = VariableUnder(graph, terms[i].node))
      places.emplace_back(*variable, i);
  }
  std::sort(places.begin(), places.end());
  for (auto first = places.begin(), last = first; first != places.end(); first = last) {
    const Node variable = first->first;
    Wide reach = 0;
    for (; last != places.end() && last->first == variable; ++last) {
      const auto [node, coefficient] = terms[last->second];
      reach =
          Clamped(reach + Magnitude(coefficient) * std::max(-graph[node].low, graph[node].high));
    }
    const int64_t span = SpanOf(graph[variable]);
    if (last - first < 2 || reach > kMaxNumber ||
        span >= std::max(kSmallSpan, kValuesPerTerm * (last - first))) {
      continue;
    }
    std::vector<int64_t> table(span + 1);
    for (auto place = first; place != last; ++place) {
      AddToTable(graph, terms[place->second], table);
      terms[place->second].coefficient = 0;
    }
    auto place = first;
    for (std::vector<int64_t>& part : SplitBySign(std::move(table))) {
      const Node node = NodeOfTable(graph, variable, std::move(part));
      const Entry& entry = graph[node];
      if (entry.kind == Kind::kConstant || entry.is_affine()) constant += entry.numbers.back();
      if (entry.kind == Kind::kConstant) continue;
      terms[(place++)->second] =
          entry.is_affine() ? Term{entry.operands[0], entry.numbers[0]} : Term{node};
    }
  }
  std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
}

}  // namespace trailbound::internal::rewrite
