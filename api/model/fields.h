// The members of a plain struct, without naming them. Code that copies structs member by member
// uses this, so that it serves a new form or a new kind of function as it is.
#ifndef TRAILBOUND_API_MODEL_FIELDS_H_
#define TRAILBOUND_API_MODEL_FIELDS_H_

#include <tuple>
#include <type_traits>

namespace trailbound::api {

struct AnyField {
  template <typename T>
  operator T() const;  // NOLINT(google-explicit-constructor)
};

// The most initialisers that the struct takes.
template <typename Struct, typename... Fields>
constexpr int NumFields() {
  if constexpr (requires { Struct{Fields()..., AnyField()}; }) {
    return NumFields<Struct, Fields..., AnyField>();
  } else {
    return sizeof...(Fields);
  }
}

// A tuple of references, in the order of declaration.
template <typename Struct>
auto FieldsOf(Struct& whole) {
  constexpr int kCount = NumFields<std::remove_const_t<Struct>>();
  static_assert(kCount <= 11);
  if constexpr (kCount == 0) {
    return std::tuple();
  } else if constexpr (kCount == 1) {
    auto& [a] = whole;
    return std::tie(a);
  } else if constexpr (kCount == 2) {
    auto& [a, b] = whole;
    return std::tie(a, b);
  } else if constexpr (kCount == 3) {
    auto& [a, b, c] = whole;
    return std::tie(a, b, c);
  } else if constexpr (kCount == 4) {
    auto& [a, b, c, d] = whole;
    return std::tie(a, b, c, d);
  } else if constexpr (kCount == 5) {
    auto& [a, b, c, d, e] = whole;
    return std::tie(a, b, c, d, e);
  } else if constexpr (kCount == 6) {
    auto& [a, b, c, d, e, f] = whole;
    return std::tie(a, b, c, d, e, f);
  } else if constexpr (kCount == 7) {
    auto& [a, b, c, d, e, f, g] = whole;
    return std::tie(a, b, c, d, e, f, g);
  } else if constexpr (kCount == 8) {
    auto& [a, b, c, d, e, f, g, h] = whole;
    return std::tie(a, b, c, d, e, f, g, h);
  } else if constexpr (kCount == 9) {
    auto& [a, b, c, d, e, f, g, h, i] = whole;
    return std::tie(a, b, c, d, e, f, g, h, i);
  } else if constexpr (kCount == 10) {
    auto& [a, b, c, d, e, f, g, h, i, j] = whole;
    return std::tie(a, b, c, d, e, f, g, h, i, j);
  } else if constexpr (kCount == 11) {
    auto& [a, b, c, d, e, f, g, h, i, j, k] = whole;
    return std::tie(a, b, c, d, e, f, g, h, i, j, k);
  }
}

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_FIELDS_H_
