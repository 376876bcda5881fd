#include "formats/cpsat/message.h"

#include <algorithm>
#include <bit>

#include "base/refusal.h"

namespace trailbound::internal::cpsat {
namespace {

std::string_view TakeBytes(std::string_view& rest, uint64_t count) {
  if (count > rest.size()) RefuseModel("the model's bytes end in the middle of a field");
  const std::string_view taken = rest.substr(0, count);
  rest.remove_prefix(count);
  return taken;
}

uint64_t TakeVarint(std::string_view& rest) {
  uint64_t word = 0;
  for (int shift = 0; shift < 64; shift += 7) {
    const auto byte = static_cast<uint8_t>(TakeBytes(rest, 1)[0]);
    word |= uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return word;
  }
  RefuseModel("the model's bytes have a number of more than 64 bits");
}

uint64_t TakeFixed(std::string_view& rest, int size) {
  const std::string_view bytes = TakeBytes(rest, size);
  uint64_t word = 0;
  for (int i = 0; i < size; ++i) word |= uint64_t{static_cast<uint8_t>(bytes[i])} << (8 * i);
  return word;
}

}  // namespace

void RefuseModel(const std::string& cause) { throw Refusal{absl::InvalidArgumentError(cause)}; }

Message::Message(std::string_view bytes) {
  enum WireType { kVarint = 0, kFixed64 = 1, kDelimited = 2, kFixed32 = 5 };
  while (!bytes.empty()) {
    const uint64_t tag = TakeVarint(bytes);
    const uint64_t type = tag & 7;
    Field field = {.number = static_cast<int>(tag >> 3), .is_bytes = type == kDelimited};
    if (type == kVarint) {
      field.word = TakeVarint(bytes);
    } else if (type == kDelimited) {
      field.bytes = TakeBytes(bytes, TakeVarint(bytes));
    } else if (type == kFixed64 || type == kFixed32) {
      field.word = TakeFixed(bytes, type == kFixed64 ? 8 : 4);
    } else {
      RefuseModel("the model's bytes are not a protocol buffer");
    }
    fields_.push_back(field);
  }
}

bool Message::Has(int number) const {
  return std::ranges::find(fields_, number, &Field::number) != fields_.end();
}

const Message::Field& Message::Last(int number) const {
  static constexpr Field kAbsent;
  const auto found = std::ranges::find(fields_.rbegin(), fields_.rend(), number, &Field::number);
  return found == fields_.rend() ? kAbsent : *found;
}

int64_t Message::Integer(int number) const { return static_cast<int64_t>(Last(number).word); }

double Message::Real(int number) const { return std::bit_cast<double>(Last(number).word); }

Message Message::Child(int number) const { return Message(Last(number).bytes); }

Integers Message::AllIntegers(int number) const {
  Integers integers;
  for (const Field& field : fields_) {
    if (field.number != number) continue;
    if (!field.is_bytes) integers.push_back(static_cast<int64_t>(field.word));
    for (std::string_view packed = field.bytes; !packed.empty();)
      integers.push_back(static_cast<int64_t>(TakeVarint(packed)));
  }
  return integers;
}

std::vector<double> Message::AllReals(int number) const {
  std::vector<double> reals;
  for (const Field& field : fields_) {
    if (field.number != number) continue;
    if (!field.is_bytes) reals.push_back(std::bit_cast<double>(field.word));
    for (std::string_view packed = field.bytes; !packed.empty();)
      reals.push_back(std::bit_cast<double>(TakeFixed(packed, 8)));
  }
  return reals;
}

std::vector<std::string_view> Message::AllBytes(int number) const {
  std::vector<std::string_view> all;
  for (const Field& field : fields_) {
    if (field.number == number) all.push_back(field.bytes);
  }
  return all;
}

}  // namespace trailbound::internal::cpsat
