#include "search/saving/wire.h"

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

void Wire::PassBytes(std::string& bytes) {
  const size_t length = PassLength(bytes.size());
  if (reading_) {
    bytes = input_.substr(0, length);
    input_.remove_prefix(length);
  } else {
    output_ += bytes;
  }
}

void Wire::Pass(Wide& number) {
  auto high = static_cast<int64_t>(number >> 64);
  auto low = static_cast<uint64_t>(number);
  (*this)(high, low);
  if (reading_) number = Wide{high} << 64 | low;
}

void Wire::Pass(std::vector<bool>& bits) {
  bits.resize(PassLength(bits.size()));
  for (auto place : bits) {
    bool bit = place;
    Pass(bit);
    place = bit;
  }
}

void Wire::ForgetShared() {
  shared_ = {nullptr};
  numbers_ = {{nullptr, 0}};
}

}  // namespace trailbound::internal
