#include "model/rewrite/conditions.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace trailbound::internal::rewrite {
namespace {

void AppendTerm(const Graph& graph, Term term, LinearRow& row) {
  const Entry& entry = graph[term.node];
  if (entry.kind == Kind::kWithin && graph[entry.operands[0]].is_condition()) {
    row.low -= term.coefficient;
    row.high -= term.coefficient;
    term = {entry.operands[0], -term.coefficient};
  }
  row.terms.push_back(term);
}

// So that no node occurs twice.
void CombineTerms(LinearRow& row) {
  auto& terms = row.terms;
  if (!std::is_sorted(terms.begin(), terms.end(), [](Term a, Term b) { return a.node < b.node; }))
    std::sort(terms.begin(), terms.end(), [](Term a, Term b) { return a.node < b.node; });
  size_t kept = 0;
  for (size_t i = 0; i < terms.size();) {
    Term total = {terms[i].node, 0};
    for (; i < terms.size() && terms[i].node == total.node; ++i)
      total.coefficient += terms[i].coefficient;
    if (total.coefficient != 0) terms[kept++] = total;
  }
  terms.resize(kept);
}

template <typename Opens>
LinearRow OpenedWhere(const Graph& graph, const LinearRow& row, Opens opens) {
  LinearRow opened = {
      .low = row.low, .high = row.high, .has_low = row.has_low, .has_high = row.has_high};
  for (const Term& term : row.terms) {
    const Entry& inner = graph[term.node];
    if (inner.kind != Kind::kSum || !opens(inner)) {
      opened.terms.push_back(term);
      continue;
    }
    for (size_t i = 0; i < inner.operands.size(); ++i)
      AppendTerm(graph, {inner.operands[i], term.coefficient * inner.numbers[i]}, opened);
  }
  CombineTerms(opened);
  return opened;
}

// `a <= b + M * y` has y in an inner sum only by the way it was written.
LinearRow WithVariablesExposed(const Graph& graph, LinearRow row) {
  constexpr int kMostLevels = 3;
  constexpr size_t kShortSum = 4;
  const auto is_variable = [&](Node node) {
    const Entry& entry = graph[node];
    return entry.kind == Kind::kVariable ||
           (entry.kind == Kind::kWithin && IsBoolean(graph[entry.operands[0]]));
  };
  const auto hides = [&](const Entry& inner) {
    return inner.kind == Kind::kSum && (inner.uses <= 1 || inner.operands.size() <= kShortSum) &&
           std::ranges::any_of(inner.operands, is_variable);
  };
  const auto is_hiding = [&](const Term& term) { return hides(graph[term.node]); };
  for (int level = 0; level < kMostLevels && std::ranges::any_of(row.terms, is_hiding); ++level)
    row = OpenedWhere(graph, row, hides);
  return row;
}

}  // namespace

ValueTest ReadTest(const Graph& graph, Literal literal) {
  const Entry& entry = graph[literal.node];
  if (entry.kind != Kind::kWithin) {
    const int64_t value = literal.is_positive ? 1 : 0;
    return {literal.node, {value, value}};
  }
  ValueTest test = {entry.operands[0]};
  if (literal.is_positive) {
    test.ends.assign(entry.numbers.begin(), entry.numbers.end());
    return test;
  }
  int64_t next = graph[test.node].low;
  for (size_t i = 0; i < entry.numbers.size(); i += 2) {
    if (next < entry.numbers[i]) test.ends.insert(test.ends.end(), {next, entry.numbers[i] - 1});
    next = entry.numbers[i + 1] + 1;
  }
  if (next <= graph[test.node].high)
    test.ends.insert(test.ends.end(), {next, graph[test.node].high});
  return test;
}

void LinearRow::Negate() {
  for (Term& term : terms) term.coefficient = -term.coefficient;
  low = -std::exchange(high, -low);
  std::swap(has_low, has_high);
}

std::optional<LinearRow> ReadRow(const Graph& graph, Literal literal) {
  const ValueTest test = ReadTest(graph, literal);
  if (test.ends.size() != 2) return std::nullopt;
  const Entry& entry = graph[test.node];
  LinearRow row = {.low = test.ends[0], .high = test.ends[1]};
  row.has_low = row.low > entry.low;
  row.has_high = row.high < entry.high;
  if (entry.kind != Kind::kSum) {
    row.terms.push_back({test.node});
    return row;
  }
  row.low -= entry.numbers.back();
  row.high -= entry.numbers.back();
  row.terms.reserve(entry.operands.size());
  for (size_t i = 0; i < entry.operands.size(); ++i)
    AppendTerm(graph, {entry.operands[i], entry.numbers[i]}, row);
  CombineTerms(row);
  return row.is_one_sided() ? WithVariablesExposed(graph, std::move(row)) : row;
}

LinearRow AsFloor(LinearRow row) {
  if (!row.has_low) row.Negate();
  return row;
}

LinearRow Opened(const Graph& graph, const LinearRow& row) {
  constexpr int kFewUses = 16;
  constexpr size_t kFewTerms = 64;
  return OpenedWhere(graph, row, [](const Entry& inner) {
    return inner.uses <= kFewUses || inner.operands.size() <= kFewTerms;
  });
}

// A clause excludes only that every term is at its least, once the row is turned into a floor.
Literals DisjunctsOf(const Graph& graph, const LinearRow& row) {
  if (!row.is_one_sided()) return {};
  const int64_t sign = row.has_low ? 1 : -1;
  int64_t shortfall = row.has_low ? row.low : -row.high;
  int64_t step = kBeyond;
  for (const auto& [node, coefficient] : row.terms) {
    if (!graph[node].is_condition()) return {};
    shortfall -= std::min<int64_t>(sign * coefficient, 0);
    step = std::min(step, std::abs(coefficient));
  }
  Literals disjuncts;
  if (shortfall < 1 || shortfall > step) return disjuncts;
  for (const auto& [node, coefficient] : row.terms)
    disjuncts.push_back({node, sign * coefficient > 0});
  return disjuncts;
}

}  // namespace trailbound::internal::rewrite
