// Sums, as rows over value indicators or over variables.
#include <algorithm>
#include <map>

#include "model/expressions/helpers.h"

namespace trailbound::internal::expr {
namespace {

// A shared sum of up to so many steps is repeated wherever it is used, rather than get a helper.
constexpr int kShortSum = 16;

int64_t ShiftedEnd(int64_t end, Wide constant) {
  if (Magnitude(end) >= kMaxRowSum) return end < 0 ? -kMaxRowSum : kMaxRowSum;
  return static_cast<int64_t>(std::clamp<Wide>(end - constant, -kMaxRowSum, kMaxRowSum));
}

std::vector<Term> TermsOf(const std::map<Node, Wide>& coefficients) {
  std::vector<Term> terms;
  for (const auto& [node, coefficient] : coefficients) {
    if (coefficient != 0) terms.push_back({node, Clamped(coefficient)});
  }
  return terms;
}

}  // namespace

Flat Helpers::Flatten(const std::vector<Term>& terms, Wide constant, std::optional<Node> opened) {
  std::map<Node, Wide> open;
  std::map<Node, Wide> closed;
  for (const Term& term : terms) open[term.node] += term.coefficient;
  while (!open.empty()) {
    const auto next = open.extract(std::prev(open.end()));
    const Node node = next.key();
    sink_.Poll();
    const Wide weight = Clamped(next.mapped());
    const Entry& entry = graph_[node];
    const bool is_free = node == opened || !Find(node);
    const bool is_root = node == terms[0].node;
    if (entry.kind == Kind::kConstant) {
      constant += weight * entry.low;
    } else if (is_free && entry.kind == Kind::kSum &&
               (is_root || entry.is_affine() || entry.uses <= 2 || entry.size <= kShortSum)) {
      for (size_t i = 0; i < entry.operands.size(); ++i)
        open[entry.operands[i]] += weight * entry.numbers[i];
      constant += weight * entry.numbers.back();
    } else if (is_free && entry.kind == Kind::kWithin && graph_[entry.operands[0]].is_condition() &&
               entry.numbers[1] == 0) {
      open[entry.operands[0]] -= weight;
      constant += weight;
    } else {
      closed[node] += weight;
    }
  }
  return {TermsOf(closed), constant};
}

bool Helpers::NeedsIndicators(const Flat& sum) const {
  bool needs = false;
  for (const Term& term : sum.terms) {
    const std::optional<Node> variable = Find(term.node);
    const Entry& entry = graph_[variable.value_or(term.node)];
    if (!variable && sink_.IsUnary(term.node)) {
      needs = true;
    } else if ((variable ? entry.tuples : entry.high - entry.low) > kSmallDomain) {
      return false;
    }
  }
  return needs;
}

// A condition and its negation share one helper.
Flat Helpers::OverVariables(const Flat& sum) {
  std::map<Node, Wide> coefficients;
  Wide constant = sum.constant;
  for (const auto& [node, coefficient] : sum.terms) {
    sink_.Poll();
    const bool is_test = graph_[node].kind == Kind::kWithin && !Find(node);
    if (const std::optional<Node> negation = is_test ? Find(graph_.Not(node)) : std::nullopt) {
      coefficients[*negation] -= coefficient;
      constant += coefficient;
    } else {
      coefficients[VariableOf(node)] += coefficient;
    }
  }
  return {TermsOf(coefficients), constant};
}

void Helpers::AddIndicators(Term term, std::vector<Indicator>& indicators) {
  const bool is_unary =
      sink_.IsUnary(term.node) && (!Find(term.node) || graph_[term.node].is_condition());
  const Node node = is_unary ? term.node : VariableOf(term.node);
  const Entry& entry = graph_[node];
  sink_.Poll();
  // Where what is tested has a helper, one value of that stands for many of the variable's.
  const bool is_equality =
      entry.kind == Kind::kWithin && entry.numbers.front() == entry.numbers.back();
  if (const std::optional<Node> tested = is_equality ? Find(entry.operands[0]) : std::nullopt) {
    if (const auto a = IndexOfNumber(graph_.NumbersOf(*tested), entry.numbers[0])) {
      indicators.push_back({graph_.IdOf(*tested), *a, term.coefficient});
    }
    return;
  }
  const VarId x = graph_.IdOf(entry.support[0]);
  const std::vector<int64_t> values = sink_.Tabulate(node);
  for (ValueIndex a = 0; a < std::ssize(values); ++a) {
    const Wide value = std::clamp(values[a], entry.low, entry.high);
    if (value != 0) indicators.push_back({x, a, Clamped(value * term.coefficient)});
  }
}

void Helpers::AddRow(const Flat& sum, Row goal, std::optional<Function> alone) {
  const bool is_listed = NeedsIndicators(sum);
  const Flat row = is_listed ? sum : OverVariables(sum);
  goal.low = ShiftedEnd(goal.low, row.constant);
  goal.high = ShiftedEnd(goal.high, row.constant);
  if (is_listed || row.terms.empty()) {
    std::vector<Indicator> indicators;
    for (const Term& term : row.terms) AddIndicators(term, indicators);
    return pool_.Add(std::move(indicators), std::move(goal), std::move(alone));
  }
  std::vector<Node> variables;
  std::vector<int64_t> coefficients;
  for (const Term& term : row.terms) {
    variables.push_back(term.node);
    coefficients.push_back(term.coefficient);
  }
  build::Result built = build::Sum(sink_.ScopeOf(variables), coefficients, {goal.low, goal.high},
                                   {std::max(goal.shortage, goal.excess), goal.shape});
  if (built.ok()) std::get<Linear>(built->form).goal = std::move(goal);
  sink_.Add(std::move(built));
}

void Helpers::AddComparison(const Flat& sum, Interval range, const Test& inside, Cost weight,
                            const Test& when) {
  const Flat row = OverVariables(sum);
  Positions place(*this);
  std::vector<int64_t> coefficients;
  for (const Term& term : row.terms) {
    place(term.node);
    coefficients.push_back(term.coefficient);
  }
  const Condition holds = place(inside);
  const Enforcement enforcement = {weight, place(when)};
  const build::Range shifted = {ShiftedEnd(range.low, row.constant),
                                ShiftedEnd(range.high, row.constant)};
  sink_.Add(build::Compare(place.Finish(), coefficients, shifted, holds, enforcement));
}

}  // namespace trailbound::internal::expr
