#include "api/expressions/program.h"

#include <utility>

namespace trailbound::api {

int32_t Program::Leaf(Op op, int64_t number) {
  steps.push_back({op, 0, number});
  return size() - 1;
}

int32_t Program::Leaf(std::shared_ptr<const Array> array) {
  arrays.push_back(std::move(array));
  return Leaf(Op::kArray, std::ssize(arrays) - 1);
}

int32_t Program::Apply(Op op, const std::vector<int32_t>& of) {
  steps.push_back({op, static_cast<int32_t>(of.size()), std::ssize(operands)});
  operands.insert(operands.end(), of.begin(), of.end());
  return size() - 1;
}

std::vector<int32_t> Program::Append(const Program& other, const std::vector<bool>& only) {
  std::vector<int32_t> places;
  places.reserve(other.steps.size());
  std::vector<int32_t> of;
  for (int s = 0; s < other.size(); ++s) {
    const auto [op, count, number] = other.steps[s];
    of.clear();
    for (const int32_t operand : other.OperandsOf(s)) of.push_back(places[operand]);
    if (!only.empty() && !only[s]) {
      places.push_back(-1);
    } else if (op == Op::kEarlier) {
      places.push_back(static_cast<int32_t>(number));
    } else if (op == Op::kArray) {
      places.push_back(Leaf(other.arrays[number]));
    } else {
      places.push_back(count == 0 ? Leaf(op, number) : Apply(op, of));
    }
  }
  return places;
}

}  // namespace trailbound::api
