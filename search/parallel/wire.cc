#include "search/parallel/wire.h"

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

void Wire::Pass(Wide& number) {
  auto high = static_cast<int64_t>(number >> 64);
  auto low = static_cast<uint64_t>(number);
  (*this)(high, low);
  if (reading_) number = Wide{high} << 64 | low;
}

// Each list numbers its paths afresh.
void Wire::Pass(std::vector<OpenNode>& nodes) {
  shared_ = {nullptr};
  numbers_ = {{nullptr, 0}};
  nodes.resize(PassLength(nodes.size()));
  for (OpenNode& node : nodes) {
    (*this)(node.path, node.depth, node.turns_off, node.bound);
    if (node.depth < 0 || node.depth > (node.path ? node.path->size() : 0)) return Fail();
  }
}

}  // namespace trailbound::internal
