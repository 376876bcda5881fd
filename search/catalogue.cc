#include "search/catalogue.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "engine/learning/tuning.h"
#include "engine/network/tuning.h"
#include "lp/tuning.h"
#include "search/and_or/tuning.h"
#include "search/annealing/tuning.h"
#include "search/branch_and_cut/tuning.h"
#include "search/columns/tuning.h"
#include "search/graph/tuning.h"
#include "search/learning/tuning.h"
#include "search/local/tuning.h"
#include "search/neighbourhoods/tuning.h"
#include "search/parts/tuning.h"
#include "search/presolve/tuning.h"
#include "search/run/tuning.h"
#include "search/time_indexed/tuning.h"
#include "search/tree/tuning.h"
#include "search/tuning.h"

namespace trailbound::internal {
namespace {

template <size_t... kSizes>
constexpr auto JoinTables(const ParameterRow (&... tables)[kSizes]) {
  std::array<ParameterRow, (kSizes + ...)> rows = {};
  auto next = rows.begin();
  ((next = std::ranges::copy(tables, next).out), ...);
  return rows;
}

constexpr auto kAllParameters = JoinTables(
    kSearchTuning, kSearchRunTuning, kSearchPresolveTuning, kEngineNetworkTuning, kSearchTreeTuning,
    kLpTuning, kSearchBranchAndCutTuning, kSearchPartsTuning, kSearchAndOrTuning,
    kSearchTimeIndexedTuning, kEngineLearningTuning, kSearchLearningTuning, kSearchAnnealingTuning,
    kSearchLocalTuning, kSearchGraphTuning, kSearchNeighbourhoodsTuning, kSearchColumnsTuning);

absl::string_view ToAbsl(std::string_view text) { return {text.data(), text.size()}; }

size_t EditsBetween(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  for (size_t j = 0; j < row.size(); ++j) row[j] = j;
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      const size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

absl::Status NoSuchParameter(std::string_view name) {
  const auto edits = [&](const ParameterRow& row) { return EditsBetween(name, row.name); };
  const ParameterRow nearest = std::ranges::min(AllParameters(), {}, edits);
  std::string message = absl::StrCat("there is no parameter '", ToAbsl(name), "'");
  if (3 * edits(nearest) <= name.size()) {
    absl::StrAppend(&message, "; did you mean '", ToAbsl(nearest.name), "'?");
  }
  return absl::InvalidArgumentError(message);
}

bool ParseParameter(const ParameterRow& row, std::string_view text, double& value) {
  if (row.type == ParameterRow::kSwitch) {
    value = text == "true" || text == "on" || text == "1" ? 1 : 0;
    return value == 1 || text == "false" || text == "off" || text == "0";
  }
  return absl::SimpleAtod(ToAbsl(text), &value) && value >= row.least && value <= row.most &&
         (row.type == ParameterRow::kReal || value == std::floor(value));
}

}  // namespace

std::span<const ParameterRow> AllParameters() { return kAllParameters; }

absl::Status SetParameter(Parameters& parameters, std::string_view name, std::string_view value) {
  const auto found = std::ranges::find(kAllParameters, name, &ParameterRow::name);
  if (found == kAllParameters.end()) return NoSuchParameter(name);
  const ParameterRow& row = *found;
  double number = 0;
  if (!ParseParameter(row, value, number)) {
    const std::string wanted =
        row.type == ParameterRow::kSwitch
            ? "true or false"
            : absl::StrCat(row.type == ParameterRow::kInteger ? "a whole number" : "a number",
                           " from ", row.Format(row.least), " to ", row.Format(row.most));
    return absl::InvalidArgumentError(absl::StrCat("the parameter '", ToAbsl(name), "' takes ",
                                                   wanted, ", not '", ToAbsl(value), "'"));
  }
  parameters.Put(row.name, number);
  return absl::OkStatus();
}

absl::Status SetParameter(Parameters& parameters, std::string_view name, double value) {
  std::array<char, 32> text = {};
  std::to_chars(text.data(), text.data() + text.size() - 1, value);
  return SetParameter(parameters, name, std::string_view(text.data()));
}

absl::Status SetParameter(Parameters& parameters, std::string_view setting) {
  const size_t equals = setting.find('=');
  if (equals == std::string_view::npos) {
    return absl::InvalidArgumentError(
        absl::StrCat("a parameter is set as NAME=VALUE, not '", ToAbsl(setting), "'"));
  }
  return SetParameter(parameters, setting.substr(0, equals), setting.substr(equals + 1));
}

}  // namespace trailbound::internal
