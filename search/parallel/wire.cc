#include "search/parallel/wire.h"

#include <memory>
#include <unordered_map>

namespace trailbound::internal {

void Wire::Fail() {
  failed_ = true;
  input_ = {};
}

void Wire::Pass(int64_t& number) {
  if (!reading_) {
    uint64_t bits = static_cast<uint64_t>(number) << 1 ^ static_cast<uint64_t>(number >> 63);
    for (; bits >= 0x80; bits >>= 7) output_.push_back(static_cast<char>(bits | 0x80));
    output_.push_back(static_cast<char>(bits));
    return;
  }
  number = 0;
  uint64_t bits = 0;
  for (int shift = 0; shift < 64 && !input_.empty(); shift += 7) {
    const auto byte = static_cast<uint8_t>(input_.front());
    input_.remove_prefix(1);
    bits |= uint64_t{byte & 0x7fU} << shift;
    if (byte >= 0x80) continue;
    number = static_cast<int64_t>(bits >> 1 ^ -(bits & 1));
    return;
  }
  Fail();
}

// Each item takes a byte at least.
size_t Wire::PassLength(size_t length) {
  Pass(length);
  if (!reading_ || length <= input_.size()) return length;
  Fail();
  return 0;
}

void Wire::Pass(Decision& decision) {
  (*this)(decision.variable, decision.value, decision.kind);
  if (decision.kind < Decision::kAssign || decision.kind > Decision::kAbove) Fail();
}

void Wire::Pass(std::vector<OpenNode>& nodes) { reading_ ? ReadNodes(nodes) : WriteNodes(nodes); }

// Paths are numbered from 1 as they first occur, and spelt out only then. 0 is no path.
void Wire::WriteNodes(std::vector<OpenNode>& nodes) {
  PassLength(nodes.size());
  std::unordered_map<const std::vector<Decision>*, size_t> numbers = {{nullptr, 0}};
  for (OpenNode& node : nodes) {
    const auto [entry, is_new] = numbers.try_emplace(node.path.get(), numbers.size());
    Pass(entry->second);
    if (is_new) {
      PassLength(node.path->size());
      for (Decision decision : *node.path) Pass(decision);
    }
    (*this)(node.depth, node.turns_off, node.bound);
  }
}

void Wire::ReadNodes(std::vector<OpenNode>& nodes) {
  nodes.resize(PassLength(0));
  std::vector<std::shared_ptr<const std::vector<Decision>>> paths = {nullptr};
  for (OpenNode& node : nodes) {
    size_t number = 0;
    Pass(number);
    if (number > paths.size()) return Fail();
    if (number == paths.size()) {
      std::vector<Decision> path;
      Pass(path);
      paths.push_back(std::make_shared<const std::vector<Decision>>(std::move(path)));
    }
    node.path = paths[number];
    (*this)(node.depth, node.turns_off, node.bound);
    if (node.depth < 0 || node.depth > (number == 0 ? 0 : node.path->size())) return Fail();
  }
}

}  // namespace trailbound::internal
