#include "propagators/network/dag/grammar_propagator.h"

#include <algorithm>
#include <variant>

#include "propagators/network/dag/path_cost.h"
#include "propagators/network/work_rates.h"

namespace trailbound::internal {

GrammarPropagator::GrammarPropagator(State& state, const Function& function)
    : GlobalPropagator(state, DefinitionOf(function), CostClass::kFlow),
      function_(function),
      form_(std::get<Grammar>(function.form)),
      pair_rules_(form_.pair_rules) {
  std::erase_if(pair_rules_, [&](const auto& rule) { return rule.cost >= state.top(); });
  for (Chart* chart : {&inside_, &outside_}) {
    chart->stamps.resize(SpanOf(0, arity() + 1));
    chart->costs.resize(chart->stamps.size() * form_.num_nonterminals);
  }
  for (int begin = 0; begin < arity(); ++begin) inside_.frontier.push_back(begin);
  outside_.frontier.assign(arity(), arity() + 1);
}

Cost GrammarPropagator::Minimum() {
  Invalidate();
  if (!UpdateInside(0, arity())) return 0;
  return std::min(At(inside_, 0, arity())[form_.start] - projected(), kForbidden);
}

void GrammarPropagator::MinimumPerValue(int position, Cost* out) {
  Invalidate();
  if (!UpdateInside(0, position) || !UpdateInside(position + 1, arity()) ||
      !UpdateOutside(position)) {
    for (const ValueIndex a : domain(position)) out[a] = 0;
    return;
  }
  const Cost* const outside = At(outside_, position, position + 1);
  for (const ValueIndex a : domain(position)) {
    Cost least = kNoPath;
    for (const Grammar::TerminalRule& rule : form_.terminal_rules) {
      least = std::min(least, outside[rule.head] + RuleCost(rule, position, a));
    }
    out[a] = std::min(least - projected(), kForbidden);
  }
  Charge(rates::kTerminalRules(domain(position).size() * form_.terminal_rules.size()));
}

Cost GrammarPropagator::RuleCost(const Grammar::TerminalRule& rule, int position,
                                 ValueIndex a) const {
  const Cost mismatch = rule.symbol == function_.SymbolAt(position, a) ? 0 : form_.substitution;
  return PathCostOrNone(rule.cost + mismatch, state().top()) - credit(position)[a];
}

Cost* GrammarPropagator::Reset(Chart& chart, int begin, int end) {
  Cost* const costs = At(chart, begin, end);
  trail().SaveOnce(chart.stamps[SpanOf(begin, end)], costs, form_.num_nonterminals);
  std::fill_n(costs, form_.num_nonterminals, kNoPath);
  return costs;
}

void GrammarPropagator::Round(Cost* costs) const {
  std::transform(costs, costs + form_.num_nonterminals, costs, PathCost);
}

void GrammarPropagator::Invalidate() {
  TakeStale([this](int position) {
    for (int begin = 0; begin < arity(); ++begin) {
      int32_t& inside = inside_.frontier[begin];
      int32_t& outside = outside_.frontier[begin];
      if (begin <= position && inside > position) trail().Set(inside, position);
      const int first_right = begin <= position ? position + 1 : arity() + 1;
      if (outside < first_right) trail().Set(outside, first_right);
    }
    Charge(rates::kMarkSpans(arity()));
  });
}

// Makes every span within [begin, end) right. False, here and below, if the meter stopped it.
bool GrammarPropagator::UpdateInside(int begin, int end) {
  for (int i = end; i-- > begin;) {
    int32_t& frontier = inside_.frontier[i];
    if (frontier < end) trail().Save(&frontier);
    while (frontier < end) {
      if (state().meter().Stopped()) return false;
      ComputeInside(i, ++frontier);
    }
  }
  return true;
}

// Makes every span that holds the position right.
bool GrammarPropagator::UpdateOutside(int position) {
  for (int i = 0; i <= position; ++i) {
    int32_t& frontier = outside_.frontier[i];
    if (frontier > position + 1) trail().Save(&frontier);
    while (frontier > position + 1) {
      if (state().meter().Stopped()) return false;
      ComputeOutside(i, --frontier);
    }
  }
  return true;
}

void GrammarPropagator::ComputeInside(int begin, int end) {
  Cost* const costs = Reset(inside_, begin, end);
  if (end == begin + 1) {
    for (const Grammar::TerminalRule& rule : form_.terminal_rules) {
      for (const ValueIndex a : domain(begin)) {
        costs[rule.head] = std::min(costs[rule.head], RuleCost(rule, begin, a));
      }
    }
    Charge(rates::kTerminalRules(domain(begin).size() * form_.terminal_rules.size()));
  }
  for (int split = begin + 1; split < end; ++split) {
    const Cost* const left = At(inside_, begin, split);
    const Cost* const right = At(inside_, split, end);
    for (const Grammar::PairRule& rule : pair_rules_) {
      costs[rule.head] =
          std::min(costs[rule.head], left[rule.left] + right[rule.right] + rule.cost);
    }
  }
  Round(costs);
  Charge(rates::kSpan(form_.num_nonterminals, end - begin, (end - begin) * pair_rules_.size()));
}

void GrammarPropagator::ComputeOutside(int begin, int end) {
  Cost* const costs = Reset(outside_, begin, end);
  if (begin == 0 && end == arity()) costs[form_.start] = 0;
  for (int far = end + 1; far <= arity(); ++far) {
    const Cost* const head = At(outside_, begin, far);
    const Cost* const right = At(inside_, end, far);
    for (const Grammar::PairRule& rule : pair_rules_) {
      costs[rule.left] =
          std::min(costs[rule.left], head[rule.head] + right[rule.right] + rule.cost);
    }
  }
  for (int far = 0; far < begin; ++far) {
    const Cost* const head = At(outside_, far, end);
    const Cost* const left = At(inside_, far, begin);
    for (const Grammar::PairRule& rule : pair_rules_) {
      costs[rule.right] =
          std::min(costs[rule.right], head[rule.head] + left[rule.left] + rule.cost);
    }
  }
  Round(costs);
  Charge(rates::kSpan(form_.num_nonterminals, arity() - end + begin,
                      (arity() - end + begin) * pair_rules_.size()));
}

}  // namespace trailbound::internal
