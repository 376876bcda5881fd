// Every layer's parameters in one list, and the checked way to set one by name.
#ifndef TRAILBOUND_SEARCH_CATALOGUE_H_
#define TRAILBOUND_SEARCH_CATALOGUE_H_

#include <span>
#include <string_view>

#include "absl/status/status.h"
#include "base/parameters.h"

namespace trailbound::internal {

std::span<const ParameterRow> AllParameters();

// A switch takes true, false, on, off, 1 or 0. On an error nothing changes.
absl::Status SetParameter(Parameters& parameters, std::string_view name, std::string_view value);
absl::Status SetParameter(Parameters& parameters, std::string_view name, double value);
// NAME=VALUE.
absl::Status SetParameter(Parameters& parameters, std::string_view setting);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_CATALOGUE_H_
