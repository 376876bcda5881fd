// Values as bytes, alike on every machine. Messages, pickles and checkpoints are all spelt so, and
// checkpoints are kept: the spelling of a type that they hold must never change.
//
// An integer is a zigzag varint, a real number is its bits as an integer, and a list or an optional
// is its length and then its items. A
// struct is described once for both directions, by an overload of Fields(). What is shared is
// numbered from 1 as it first occurs, and spelt out only then, by an overload of Pointee() if it
// has one; 0 is null.
#ifndef TRAILBOUND_SEARCH_SAVING_WIRE_H_
#define TRAILBOUND_SEARCH_SAVING_WIRE_H_

#include <bit>
#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <variant>
#include <vector>

#include "model/cost.h"

namespace trailbound::internal {

class Wire {
 public:
  // For writing, which leaves the values as they are.
  Wire() = default;
  // For reading. Bad bytes give empty values, and never a large allocation.
  explicit Wire(std::string_view input) : reading_(true), input_(input) {}

  template <typename... Values>
  void operator()(Values&... values) {
    (Pass(values), ...);
  }

  // As they are, after their number. That is shorter than a list of characters.
  void PassBytes(std::string& bytes);
  // Returns that of a list: the one given, or the one read.
  size_t PassLength(size_t length);
  // What is shared is numbered afresh from here.
  void ForgetShared();
  // What was read makes no sense.
  void Fail();

  std::string& output() { return output_; }
  bool is_reading() const { return reading_; }
  bool has_failed() const { return failed_; }
  // Reading took every byte, and all made sense.
  bool ReadAll() const { return !failed_ && input_.empty(); }

 private:
  void Pass(int64_t& number);
  void Pass(Wide& number);
  void Pass(std::vector<bool>& bits);

  template <typename T>
  void Pass(T& value) {
    if constexpr (std::integral<T> || std::is_enum_v<T>) {
      auto number = static_cast<int64_t>(value);  // NOLINT(bugprone-signed-char-misuse)
      Pass(number);
      if (reading_) value = static_cast<T>(number);
    } else if constexpr (std::same_as<T, double> || std::same_as<T, float>) {
      auto bits = std::bit_cast<int64_t>(static_cast<double>(value));
      Pass(bits);
      if (reading_) value = static_cast<T>(std::bit_cast<double>(bits));
    } else if constexpr (requires { value.resize(0); }) {
      const size_t length = PassLength(value.size());
      if (reading_) value.resize(length);
      for (auto& item : value) Pass(item);
    } else {
      Fields(*this, value);
    }
  }

  template <typename T>
  void Pass(std::optional<T>& value) {
    if (PassLength(value.has_value() ? 1 : 0) == 0) return;
    if (!value.has_value()) value.emplace();
    Pass(*value);
  }

  template <typename... Kinds>
  void Pass(std::variant<Kinds...>& value) {
    size_t index = value.index();
    Pass(index);
    if (index >= sizeof...(Kinds)) return Fail();
    size_t place = 0;
    ((reading_ && place++ == index ? void(value.template emplace<Kinds>()) : void()), ...);
    std::visit([&](auto& held) { Pass(held); }, value);
  }

  template <typename T>
  void Pass(std::shared_ptr<const T>& pointer) {
    const size_t next = shared_.size();
    size_t number = reading_ ? 0 : numbers_.try_emplace(pointer.get(), next).first->second;
    Pass(number);
    if (number > next) return Fail();
    if (number < next) {
      if (reading_) pointer = std::static_pointer_cast<const T>(shared_[number]);
      return;
    }
    shared_.emplace_back();
    if constexpr (requires { Pointee(*this, pointer); }) {
      Pointee(*this, pointer);
    } else {
      if (reading_) pointer = std::make_shared<T>();
      Pass(const_cast<T&>(*pointer));
    }
    shared_[number] = pointer;
  }

  bool reading_ = false;
  bool failed_ = false;
  std::string_view input_;
  std::string output_;
  std::vector<std::shared_ptr<const void>> shared_ = {nullptr};       // By number.
  std::unordered_map<const void*, size_t> numbers_ = {{nullptr, 0}};  // In writing.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_SAVING_WIRE_H_
