#include "model/expressions/values.h"

#include <algorithm>
#include <set>

#include "model/expressions/globals.h"

namespace trailbound::internal::expr {
namespace {

using NumberList = boost::container::small_vector<int64_t, 16>;

// value_of(i) is the value of the i-th operand.
template <typename ValueOf>
int64_t ComputeEntry(const Graph& graph, const Entry& entry, ValueOf value_of) {
  if (entry.kind == Kind::kConstant) return entry.low;
  if (entry.kind == Kind::kSum) {
    Wide sum = entry.numbers.back();
    for (size_t i = 0; i < entry.operands.size(); ++i) {
      sum += Wide{entry.numbers[i]} * value_of(i);
    }
    return Clamped(sum);
  }
  const int64_t first = value_of(0);
  if (entry.kind == Kind::kWithin) {
    const auto end = std::ranges::lower_bound(entry.numbers, first);
    return end != entry.numbers.end() && (*end == first || (end - entry.numbers.begin()) % 2 == 1);
  }
  if (entry.kind == Kind::kElement) {
    return value_of(1 + std::clamp<int64_t>(first, 0, std::ssize(entry.operands) - 2));
  }
  if (entry.kind == Kind::kLookup) {
    const std::span<const int64_t> array = graph.ArrayOf(entry);
    return array[std::clamp<int64_t>(first, 0, std::ssize(array) - 1)];
  }
  NumberList numbers;
  for (size_t i = 0; i < entry.operands.size(); ++i) numbers.push_back(value_of(i));
  if (IsGlobal(entry)) return ValueOfGlobal(entry, {numbers.data(), numbers.size()});
  return ResultOf(entry.op(), {numbers.data(), numbers.size()});
}

}  // namespace

int64_t ResultOf(Operator op, std::span<int64_t> operands) {
  const bool divides = op == Operator::kQuotient || op == Operator::kRemainder;
  if (divides && operands[1] == 0) operands[1] = 1;
  if (op == Operator::kPower && operands[0] == 0 && operands[1] < 0) operands[0] = 1;
  // Only a narrowed operation can overflow, and any value outside its bounds will do for that.
  return IntegerOperation::Apply(op, operands).value_or(kBeyond);
}

int64_t ValueGiven(const Graph& graph, const Entry& entry, std::span<const int64_t> operands) {
  return ComputeEntry(graph, entry, [&](size_t i) { return operands[i]; });
}

Values::Values(const Graph& graph, Tuple assignment) : values_(graph.size()) {
  for (int i = 0; i < graph.size(); ++i) {
    const Node node{i};
    if (graph[node].kind != Kind::kVariable) {
      const Entry& entry = graph[node];
      values_[i] = ComputeEntry(graph, entry, [&](size_t k) { return (*this)[entry.operands[k]]; });
    } else if (graph.IdOf(node) < std::ssize(assignment)) {
      values_[i] = graph.NumbersOf(node)[assignment[graph.IdOf(node)]];
    }
  }
}

Cone::Cone(const Graph& graph, Node root, std::span<const Node> leaves,
           std::vector<int64_t>& scratch)
    : graph_(graph), root_(root), leaves_(leaves.begin(), leaves.end()), scratch_(scratch) {
  if (std::ssize(scratch) < graph.size()) scratch.resize(2 * graph.size());
  for (std::set<Node> open = {root}; !open.empty();) {
    const Node node = open.extract(std::prev(open.end())).value();
    if (std::ranges::count(leaves, node) > 0) continue;
    steps_.push_back(node);
    for (const Node operand : graph[node].operands) {
      if (graph[operand].kind != Kind::kConstant) {
        open.insert(operand);
      } else {
        scratch[static_cast<int>(operand)] = graph[operand].low;
      }
    }
  }
  std::ranges::reverse(steps_);
}

int64_t Cone::At(std::span<const int64_t> values) {
  const auto value_of = [&](Node node) -> int64_t& { return scratch_[static_cast<int>(node)]; };
  for (size_t i = 0; i < leaves_.size(); ++i) value_of(leaves_[i]) = values[i];
  for (const Node node : steps_) {
    const Entry& entry = graph_[node];
    value_of(node) =
        ComputeEntry(graph_, entry, [&](size_t k) { return value_of(entry.operands[k]); });
  }
  return value_of(root_);
}

}  // namespace trailbound::internal::expr
