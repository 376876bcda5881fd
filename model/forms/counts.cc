#include "model/forms/counts.h"

#include <algorithm>

#include "model/limits.h"

namespace trailbound::internal {
namespace {

std::vector<int> Counts(const Arguments& arguments, int begin, int end) {
  Symbol largest = 0;
  for (int i = begin; i < end; ++i) largest = std::max(largest, arguments.SymbolAt(i));
  std::vector<int> counts(largest + 1);
  for (int i = begin; i < end; ++i) ++counts[arguments.SymbolAt(i)];
  return counts;
}

int CountOf(const std::vector<int>& counts, Symbol symbol) {
  return symbol < counts.size() ? counts[symbol] : 0;
}

void CheckCounts(int low, int high, FormChecker& check) {
  for (const int count : {low, high}) check.InRange("a bound on a count", count, 0, kMaxCount);
}

void CheckRanges(const std::vector<CountRange>& ranges, FormChecker& check) {
  for (const CountRange& range : ranges) {
    check.InRange("a symbol", range.symbol, 0, kMaxSymbol);
    CheckCounts(range.low, range.high, check);
    check.Costs({range.shortage, range.excess});
  }
}

}  // namespace

Cost Cardinality::Evaluate(const Arguments& arguments) const {
  const std::vector<int> counts = Counts(arguments, 0, arguments.arity());
  Cost total = 0;
  for (const CountRange& range : ranges) {
    const int count = CountOf(counts, range.symbol);
    total = Saturate(total + Wide{range.shortage} * std::max(0, range.low - count) +
                     Wide{range.excess} * std::max(0, count - range.high));
  }
  int64_t pairs = 0;
  for (const int64_t count : counts) pairs += count * (count - 1) / 2;
  return SaturatingAdd(total, SaturatingMultiply(pair_cost, pairs));
}

void Cardinality::Validate(FormChecker& check) const {
  CheckRanges(ranges, check);
  check.Costs({pair_cost});
}

Cost Cardinality::Ceiling(const Ceilings& ceilings) const {
  Cost total = ceilings.Times(pair_cost, ceilings.arity * ceilings.arity / 2);
  for (const CountRange& range : ranges) {
    total = SaturatingAdd(total, ceilings.Times(range.shortage, range.low));
    total = SaturatingAdd(total, ceilings.Times(range.excess, ceilings.arity - range.high));
  }
  return total;
}

void Cardinality::Scale(const Scaler& scale) {
  scale(pair_cost);
  for (CountRange& range : ranges) {
    scale(range.shortage);
    scale(range.excess);
  }
}

Cost CardinalityVar::Evaluate(const Arguments& arguments) const {
  const std::vector<int> counts = Counts(arguments, 0, arguments.arity());
  int64_t shortage = 0;
  int64_t excess = 0;
  for (const CountRange& range : ranges) {
    shortage += std::max(0, range.low - CountOf(counts, range.symbol));
    excess += std::max(0, CountOf(counts, range.symbol) - range.high);
  }
  return SaturatingMultiply(weight, std::max(shortage, excess));
}

void CardinalityVar::Validate(FormChecker& check) const {
  CheckRanges(ranges, check);
  check.Costs({weight});
  std::vector<Symbol> symbols;
  symbols.reserve(ranges.size());
  for (const CountRange& range : ranges) symbols.push_back(range.symbol);
  std::sort(symbols.begin(), symbols.end());
  check.Require(std::adjacent_find(symbols.begin(), symbols.end()) == symbols.end(),
                "a value has two ranges");
}

Cost CardinalityVar::Ceiling(const Ceilings& ceilings) const {
  int64_t distance = ceilings.arity;
  for (const CountRange& range : ranges) distance += std::max({0, range.low, -range.high});
  return ceilings.Times(weight, distance);
}

void CardinalityVar::Scale(const Scaler& scale) { scale(weight); }

Cost Same::Evaluate(const Arguments& arguments) const {
  const std::vector<int> left = Counts(arguments, 0, arguments.arity() / 2);
  const std::vector<int> right = Counts(arguments, arguments.arity() / 2, arguments.arity());
  int changes = 0;
  for (Symbol s = 0; s < left.size(); ++s) changes += std::max(0, left[s] - CountOf(right, s));
  return SaturatingMultiply(weight, changes);
}

void Same::Validate(FormChecker& check) const {
  check.Require(check.arity() % 2 == 0, "the two lists must have the same length");
  check.Costs({weight});
}

Cost Same::Ceiling(const Ceilings& ceilings) const {
  return ceilings.Times(weight, ceilings.arity);
}
void Same::Scale(const Scaler& scale) { scale(weight); }

Cost DistinctCount::Evaluate(const Arguments& arguments) const {
  int distinct = 0;
  for (const int count : Counts(arguments, 0, arguments.arity())) distinct += count > 0 ? 1 : 0;
  return SaturatingMultiply(weight, std::max({0, low - distinct, distinct - high}));
}

void DistinctCount::Validate(FormChecker& check) const {
  CheckCounts(low, high, check);
  check.Costs({weight});
}

Cost DistinctCount::Ceiling(const Ceilings& ceilings) const {
  return ceilings.Times(weight, std::max<int64_t>(low, ceilings.arity - high));
}

void DistinctCount::Scale(const Scaler& scale) { scale(weight); }

}  // namespace trailbound::internal
