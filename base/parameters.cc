#include "base/parameters.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"

namespace trailbound::internal {

std::string ParameterRow::Format(double value) const {
  if (type == kSwitch) return value != 0 ? "true" : "false";
  return type == kInteger ? absl::StrCat(std::llround(value)) : absl::StrCat(value);
}

void Parameters::Put(std::string_view name, double value) {
  const uint64_t key = KeyOf(name);
  const auto place = std::ranges::lower_bound(settings_, key, {}, &Setting::key);
  if (place != settings_.end() && place->key == key) {
    place->value = value;
  } else {
    settings_.insert(place, {key, value});
  }
  if (name == "engine.slow_checks") slow_checks_ = value != 0;
}

double Parameters::Find(uint64_t key, double standard) const {
  const auto found = std::ranges::lower_bound(settings_, key, {}, &Setting::key);
  return found != settings_.end() && found->key == key ? found->value : standard;
}

}  // namespace trailbound::internal
