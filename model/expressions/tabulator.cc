#include "model/expressions/tabulator.h"

#include <algorithm>

#include "model/expressions/values.h"
#include "model/table.h"

namespace trailbound::internal::expr {

bool Tabulator::IsQuick(const Entry& entry, int64_t tuples) {
  constexpr int64_t kMostSteps = 1 << 21;
  return entry.tuples <= std::min(tuples, Entry::kMaxTuples) && entry.size < Entry::kMaxSize &&
         entry.tuples * entry.size <= kMostSteps;
}

std::vector<int64_t> Tabulator::Compute(Node node, std::span<const Node> inputs,
                                        std::span<const Node> variables) {
  constexpr int64_t kWorkPerTable = 300;
  constexpr int64_t kWorkPerStep = 8;
  const Entry& entry = graph_[node];
  std::vector<const Numbering*> numberings;
  std::vector<int> sizes;
  for (const Node variable : variables) {
    numberings.push_back(&graph_.NumbersOf(variable));
    sizes.push_back(static_cast<int>(numberings.back()->size));
  }
  Cone cone(graph_, node, inputs, scratch_);
  std::vector<int64_t> values;
  values.reserve(NumTuples(sizes));
  Assignment tuple(sizes.size());
  std::vector<int64_t> numbers(sizes.size());
  do {
    for (size_t i = 0; i < tuple.size(); ++i) numbers[i] = (*numberings[i])[tuple[i]];
    values.push_back(cone.At(numbers));
  } while (NextTuple(sizes, tuple));
  meter_.Charge(kWorkPerTable + kWorkPerStep * std::ssize(values) * (entry.size + 1));
  return values;
}

const std::vector<int64_t>& Tabulator::Shared(Node node, std::span<const Node> inputs,
                                              std::span<const Node> variables) {
  std::vector<int64_t>& table = tables_[ShapeOf(node, inputs, variables)];
  if (table.empty()) {
    table = Compute(node, inputs, variables);
    num_kept_ += std::ssize(table);
  }
  return table;
}

Tabulator::Shape Tabulator::ShapeOf(Node node, std::span<const Node> inputs,
                                    std::span<const Node> variables) {
  constexpr int64_t kWorkPerItem = 12;
  Shape shape = {std::ssize(variables)};
  for (const Node variable : variables) shape.push_back(DomainOf(variable));
  AppendShape(node, inputs, shape);
  meter_.Charge(kWorkPerItem * std::ssize(shape));
  return shape;
}

// In prefix order, so that it can be read in only one way.
void Tabulator::AppendShape(Node node, std::span<const Node> inputs, Shape& shape) const {
  if (const auto input = std::ranges::find(inputs, node); input != inputs.end()) {
    return shape.push_back(-1 - (input - inputs.begin()));
  }
  const Entry& entry = graph_[node];
  shape.insert(shape.end(), {static_cast<int64_t>(entry.kind), std::ssize(entry.numbers),
                             std::ssize(entry.operands)});
  shape.insert(shape.end(), entry.numbers.begin(), entry.numbers.end());
  for (const Node operand : entry.operands) AppendShape(operand, inputs, shape);
}

int Tabulator::DomainOf(Node variable) {
  const VarId x = graph_.IdOf(variable);
  if (x >= std::ssize(domains_)) domains_.resize(x + 1, -1);
  if (domains_[x] >= 0) return domains_[x];
  const Numbering& numbers = graph_.NumbersOf(x);
  std::vector<int64_t> key = {numbers.size, numbers[0]};
  for (ValueIndex a = 0; numbers.listed != nullptr && a < numbers.size; ++a) {
    if (numbers[a] != numbers[0] + a) key.insert(key.end(), {a, numbers[a]});
  }
  return domains_[x] = domain_numbers_.try_emplace(key, domain_numbers_.size()).first->second;
}

}  // namespace trailbound::internal::expr
