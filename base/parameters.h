// One solve's settings of the tuning constants and switches. Any setting gives the right answer.
//
// The names are for experiments, and are outside the promise of compatibility. They are listed in
// parameter_table.h, which only the source files that read one include.
#ifndef TRAILBOUND_BASE_PARAMETERS_H_
#define TRAILBOUND_BASE_PARAMETERS_H_

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"

namespace trailbound::internal {

struct ParameterRow {
  enum Type { kSwitch, kInteger, kReal };

  std::string_view name;
  Type type;
  double standard;  // The default.
  double least;
  double most;
  std::string_view meaning;

  // "true" or "false", a whole number, or a decimal. Parameters::Set() reads it back.
  std::string Format(double value) const;
};

std::span<const ParameterRow> AllParameters();

class Parameters {
 public:
  // A switch takes true, false, on, off, 1 or 0. On an error nothing changes.
  absl::Status Set(std::string_view name, std::string_view value);
  absl::Status Set(std::string_view name, double value);
  // NAME=VALUE.
  absl::Status Set(std::string_view setting);

  // `row` indexes AllParameters(). Code reads through Param(), in parameter_table.h.
  double Get(size_t row, double standard) const {
    return values_.empty() ? standard : values_[row];
  }
  bool slow_checks() const { return slow_checks_; }

 private:
  std::vector<double> values_;  // Empty until one is set.
  bool slow_checks_ = false;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_PARAMETERS_H_
