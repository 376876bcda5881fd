// How a layer declares its tuning constants and switches: a table of rows, each with a default, a
// range and a meaning, followed by TB_DECLARE_TUNING. search/catalogue.cc lists the tables.
//
// Read one as Param<"tree.max_dive_backtracks">(meter): a name that is in no table does not
// compile. The random tests draw from the whole of each range, so every value in it must be sound.
#ifndef TRAILBOUND_BASE_TUNING_H_
#define TRAILBOUND_BASE_TUNING_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>

#include "base/meter.h"
#include "base/parameters.h"

namespace trailbound::internal {

constexpr ParameterRow SwitchRow(std::string_view name, bool standard, std::string_view meaning) {
  return {name, ParameterRow::kSwitch, standard ? 1.0 : 0.0, 0, 1, meaning};
}
constexpr ParameterRow IntegerRow(std::string_view name, double standard, double least, double most,
                                  std::string_view meaning) {
  return {name, ParameterRow::kInteger, standard, least, most, meaning};
}
constexpr ParameterRow RealRow(std::string_view name, double standard, double least, double most,
                               std::string_view meaning) {
  return {name, ParameterRow::kReal, standard, least, most, meaning};
}

template <size_t kSize>
struct ParameterName {
  // NOLINTNEXTLINE(google-explicit-constructor): a string literal stands for one.
  constexpr ParameterName(const char (&literal)[kSize]) { std::copy_n(literal, kSize, text); }
  char text[kSize];
};

// The table's size, if there is no such row.
constexpr size_t FindParameter(std::span<const ParameterRow> table, std::string_view name) {
  return std::ranges::find(table, name, &ParameterRow::name) - table.begin();
}

// A bool, an int64_t or a double, as the row says. Unless one is set, it costs a load and a branch.
template <const auto& kTable, ParameterName kName>
auto ReadParameter(const Parameters& parameters) {
  constexpr ParameterRow kRow = kTable[FindParameter(kTable, kName.text)];
  constexpr uint64_t kKey = Parameters::KeyOf(kRow.name);
  const double value = parameters.Get(kKey, kRow.standard);
  if constexpr (kRow.type == ParameterRow::kSwitch) {
    return value != 0;
  } else if constexpr (kRow.type == ParameterRow::kInteger) {
    return static_cast<int64_t>(value);
  } else {
    return value;
  }
}

template <const auto& kTable, ParameterName kName>
auto ReadParameter(const Meter& meter) {
  return ReadParameter<kTable, kName>(meter.parameters());
}

#define TB_DECLARE_TUNING(table)                                                                 \
  template <ParameterName kName>                                                                 \
  requires(FindParameter(table, kName.text) < std::size(table)) auto Param(const auto& source) { \
    return ReadParameter<table, kName>(source);                                                  \
  }

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_TUNING_H_
