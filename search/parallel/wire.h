// Values as bytes, alike on every machine. Messages and checkpoints are both spelt so, and
// checkpoints are kept: the spelling of a type that they hold must never change.
//
// An integer is a zigzag varint, and a list or an optional is its length and then its items. A
// struct is described once for both directions, by an overload of Fields().
#ifndef TRAILBOUND_SEARCH_PARALLEL_WIRE_H_
#define TRAILBOUND_SEARCH_PARALLEL_WIRE_H_

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "search/parallel/messages.h"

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

  std::string& output() { return output_; }
  // Reading took every byte, and all made sense.
  bool ReadAll() const { return !failed_ && input_.empty(); }

 private:
  void Pass(int64_t& number);
  void Pass(std::vector<OpenNode>& nodes);
  void Pass(Decision& decision);

  template <typename T>
  void Pass(T& value) {
    if constexpr (std::integral<T> || std::is_enum_v<T>) {
      auto number = static_cast<int64_t>(value);  // NOLINT(bugprone-signed-char-misuse)
      Pass(number);
      if (reading_) value = static_cast<T>(number);
    } else if constexpr (requires { value.resize(0); }) {
      value.resize(PassLength(value.size()));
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

  size_t PassLength(size_t length);
  void WriteNodes(std::vector<OpenNode>& nodes);
  void ReadNodes(std::vector<OpenNode>& nodes);
  void Fail();

  bool reading_ = false;
  bool failed_ = false;
  std::string_view input_;
  std::string output_;
};

inline void Fields(Wire& wire, News& news) { wire(news.cost, news.bound, news.solution); }
inline void Fields(Wire& wire, Origin& origin) { wire(origin.upper_bound, origin.start); }

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_WIRE_H_
