// What the command needs of a model from a FlatZinc file. This header is not installed.
#ifndef TRAILBOUND_API_MODEL_FLATZINC_H_
#define TRAILBOUND_API_MODEL_FLATZINC_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "trailbound/io.h"
#include "trailbound/solve.h"

namespace trailbound::api {

struct FlatZincOptions {
  bool free_search = false;
  int64_t solutions = 1;  // How many to seek, if there is no objective.
};

// The model is only for the calls below: its rules are not among its functions.
absl::StatusOr<Model> ReadFlatZinc(const std::string& path, const ReadOptions& reading);

// The calls below take a model of which this is true.
bool IsFlatZinc(const Model& model);
bool HasObjective(const Model& model);
// The conditions, terms and functions that its constraints and objective have become.
int64_t NumRules(const Model& model);

// The name and the value of each output, as FlatZinc spells them.
std::vector<std::pair<std::string, std::string>> FlatZincOutputs(const Model& model,
                                                                 std::span<const Value> values);

// Without an objective, `on_solution` gets solutions that differ in their outputs, and the outcome
// is kOptimal only if there are known to be no more.
absl::StatusOr<Result> SolveFlatZinc(const Model& model, const Options& options,
                                     const FlatZincOptions& wishes);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_FLATZINC_H_
