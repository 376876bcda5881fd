// The graph's nodes that are not linear: their bounds, their premises and their simple cases.
#include <algorithm>
#include <optional>

#include "model/expressions/graph.h"
#include "model/limits.h"

namespace trailbound::internal::expr {
namespace {

constexpr Interval kNoNumbers = {kBeyond, -kBeyond};
// The most entries that a lookup reads, to cut out a column or to find bounds of its own.
constexpr int64_t kMostScanned = 1 << 12;

void Widen(Interval& hull, Wide number) {
  hull = {std::min(hull.low, Clamped(number)), std::max(hull.high, Clamped(number))};
}

Interval BoundsOf(Operator op, const Entry& a, const Entry& b) {
  Interval hull = kNoNumbers;
  switch (op) {
    case Operator::kAbsolute:
      return {0, a.reach()};
    case Operator::kProduct:
      for (const Wide x : {a.low, a.high}) {
        for (const int64_t y : {b.low, b.high}) Widen(hull, x * y);
      }
      return {&a == &b ? std::max<int64_t>(hull.low, 0) : hull.low, hull.high};
    case Operator::kQuotient:
      for (const int64_t y : {b.low, b.high, int64_t{-1}, int64_t{1}}) {
        if (y < b.low || y > b.high) continue;
        for (const int64_t x : {a.low, a.high}) Widen(hull, y == 0 ? x : x / y);
      }
      return hull;
    case Operator::kRemainder:
      return {std::clamp<int64_t>(a.low, 1 - b.reach(), 0),
              std::clamp<int64_t>(a.high, 0, b.reach() - 1)};
    default: {
      const int64_t largest[] = {std::max<int64_t>(a.reach(), 1), std::max<int64_t>(b.high, 0)};
      const int64_t most = IntegerOperation::Apply(op, largest).value_or(kBeyond);
      return {a.low >= 0 ? 0 : -most, most};
    }
  }
}

// If the index steps over entries, as down a column of a matrix, the node that counts its steps.
std::optional<Node> RowOf(const Graph& graph, Node index, int64_t most_rows) {
  const Entry& place = graph[index];
  if (!place.is_affine() || Magnitude(place.numbers[0]) == 1) return std::nullopt;
  const Entry& row = graph[place.operands[0]];
  return row.high - row.low < most_rows ? std::optional(place.operands[0]) : std::nullopt;
}

// The entry that such an index picks in each row.
template <typename T>
std::vector<T> ColumnOf(const Graph& graph, Node index, const std::vector<T>& entries) {
  const Entry& place = graph[index];
  const Entry& row = graph[place.operands[0]];
  std::vector<T> column;
  for (Wide v = row.low; v <= row.high; ++v) {
    const int64_t i = Clamped(place.numbers[0] * v + place.numbers[1]);
    column.push_back(entries[std::clamp<int64_t>(i, 0, std::ssize(entries) - 1)]);
  }
  return column;
}

}  // namespace

bool Graph::CheckOperands(std::span<const Node> operands) {
  return std::ranges::all_of(operands, [&](Node operand) { return CheckNumber(operand); });
}

Node Graph::Extreme(Operator op, std::vector<Node> operands) {
  // As for a maximum. A minimum is mirrored.
  const auto bounds = [&](Node node) -> Interval {
    const Entry& entry = (*this)[node];
    if (op == Operator::kMaximum) return {entry.low, entry.high};
    return {-entry.high, -entry.low};
  };
  const Node floor = std::ranges::max(operands, {}, [&](Node node) { return bounds(node).low; });
  std::erase_if(operands,
                [&](Node n) { return n != floor && bounds(n).high <= bounds(floor).low; });
  std::ranges::sort(operands);
  operands.erase(std::unique(operands.begin(), operands.end()), operands.end());
  if (operands.size() == 1) return floor;
  if (std::ranges::all_of(operands, [&](Node node) { return (*this)[node].is_condition(); })) {
    return op == Operator::kMaximum ? Any(operands) : All(operands);
  }
  Interval hull = bounds(floor);
  for (const Node node : operands) hull.high = std::max(hull.high, bounds(node).high);
  if (op == Operator::kMinimum) hull = {-hull.high, -hull.low};
  const int64_t code = static_cast<int64_t>(op);
  return Make(Kind::kOperation, operands, {&code, 1}, hull);
}

Node Graph::Apply(Operator op, std::vector<Node> operands) {
  const size_t needed = op == Operator::kAbsolute ? 1 : 2;
  if (op < Operator::kAbsolute ? operands.empty() : operands.size() != needed) {
    Fault(absl::InvalidArgumentError(operands.empty()
                                         ? "an operation has no operands"
                                         : "an operation has the wrong number of operands"));
    return Constant(0);
  }
  if (op == Operator::kProduct) {
    std::ranges::sort(operands);
    for (const int i : {0, 1}) {
      const Entry& factor = (*this)[operands[i]];
      if (factor.low == factor.high) return Sum({{operands[1 - i], factor.low}});
    }
  }
  if (!CheckOperands(operands)) return Constant(0);
  if (op < Operator::kAbsolute) return Extreme(op, std::move(operands));

  const Node first = operands.front();
  const Node last = operands.back();
  const Entry& a = (*this)[first];
  const Entry& b = (*this)[last];
  if (op == Operator::kAbsolute && (a.low >= 0 || a.high <= 0)) {
    return Sum({{first, a.low >= 0 ? 1 : -1}});
  }
  if (op == Operator::kProduct && a.is_condition() && b.is_condition()) return All(operands);
  if (op == Operator::kQuotient || op == Operator::kRemainder) {
    AddPremise(Not(Between(last, 0, 0)));
    if (b.reach() == 0) return op == Operator::kQuotient ? first : Constant(0);
  }
  if (op == Operator::kPower) {
    AddPremise(Any({Not(Between(first, 0, 0)), Between(last, 0, kBeyond)}));
    if (a.low == 0 && a.high == 0 && b.high < 0) return Constant(1);
    if (b.low == 2 && b.high == 2) return Apply(Operator::kProduct, {first, first});
  }
  if (a.low == a.high && b.low == b.high) {
    const int64_t fixed[] = {a.low, b.low};
    if (const std::optional<int64_t> value = IntegerOperation::Apply(op, fixed))
      return Constant(*value);
    Fault(absl::InvalidArgumentError("a power overflows 2^53"));
    return Constant(0);
  }
  const int64_t code = static_cast<int64_t>(op);
  return Make(Kind::kOperation, operands, {&code, 1}, BoundsOf(op, a, b));
}

Node Graph::Clamp(Node node, int64_t low, int64_t high) {
  const Node raised = Apply(Operator::kMaximum, {node, Constant(low)});
  return Apply(Operator::kMinimum, {raised, Constant(high)});
}

Node Graph::Lookup(Node index, ArrayId array) {
  const ConstantArray& shared = *arrays_[static_cast<int>(array)];
  const std::vector<int64_t>& entries = shared.entries;
  if (!CheckNumber(index)) return Constant(0);
  if (shared.bounds.low < -kMaxNumber || shared.bounds.high > kMaxNumber) {
    Fault(absl::InvalidArgumentError("an array that is indexed has an entry beyond 2^53"));
    return Constant(0);
  }
  AddPremise(Between(index, 0, std::ssize(entries) - 1));
  const int64_t first = std::max<int64_t>((*this)[index].low, 0);
  const int64_t last = std::min<int64_t>((*this)[index].high, std::ssize(entries) - 1);
  if (entries.empty()) return Constant(0);
  if (first >= last) return Constant(entries[std::max<int64_t>(last, 0)]);
  if (const auto row = RowOf(*this, index, std::min(std::ssize(entries), kMostScanned))) {
    return Lookup(Sum({{*row, 1}}, -(*this)[*row].low), Share(ColumnOf(*this, index, entries)));
  }
  Interval hull = shared.bounds;
  if (last - first < std::min(std::ssize(entries) - 1, kMostScanned)) {
    const auto [low, high] = std::minmax_element(&entries[first], &entries[last] + 1);
    hull = {*low, *high};
  }
  const auto id = static_cast<int64_t>(array);
  return Make(Kind::kLookup, {&index, 1}, {&id, 1}, hull);
}

Node Graph::Element(Node index, const std::vector<Node>& entries) {
  if (!CheckNumber(index) || !CheckOperands(entries)) return Constant(0);
  AddPremise(Between(index, 0, std::ssize(entries) - 1));
  const int64_t first = std::max<int64_t>((*this)[index].low, 0);
  const int64_t last = std::min<int64_t>((*this)[index].high, std::ssize(entries) - 1);
  if (entries.empty()) return Constant(0);
  if (first >= last) return entries[std::max<int64_t>(last, 0)];
  const std::span<const Node> reached(entries.data(), last + 1);
  if (std::ranges::all_of(reached, [&](Node n) { return (*this)[n].kind == Kind::kConstant; })) {
    std::vector<int64_t> numbers;
    numbers.reserve(reached.size());
    for (const Node entry : reached) numbers.push_back((*this)[entry].low);
    return Lookup(index, Share(std::move(numbers)));
  }
  if (const auto row = RowOf(*this, index, std::ssize(entries))) {
    return Element(Sum({{*row, 1}}, -(*this)[*row].low), ColumnOf(*this, index, entries));
  }
  Interval hull = kNoNumbers;
  for (int64_t i = first; i <= last; ++i) {
    Widen(hull, (*this)[entries[i]].low);
    Widen(hull, (*this)[entries[i]].high);
  }
  std::vector<Node> operands = {index};
  operands.insert(operands.end(), reached.begin(), reached.end());
  return Make(Kind::kElement, operands, {}, hull);
}

}  // namespace trailbound::internal::expr
