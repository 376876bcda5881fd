// A weighted constraint network: variables, and cost functions whose sum is the objective.
#ifndef TRAILBOUND_MODEL_H_
#define TRAILBOUND_MODEL_H_

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "trailbound/abseil.h"
#include "trailbound/cost.h"
#include "trailbound/functions.h"
#include "trailbound/variable.h"

namespace trailbound {

class Expr;  // See expressions.h.

namespace api {
struct ModelData;
struct Access;
}  // namespace api

// What is fixed when a model is created.
struct ModelOptions {
  std::string name;
  bool maximize = false;
  int decimals = 0;    // The most digits after the point in any cost. A finer cost is an error,
  bool round = false;  // unless this rounds it to the nearest. See Model::rounding_error().
};

// What a model knows of one of its functions.
struct FunctionInfo {
  std::string name;  // May be empty.
  std::string kind;  // For people: "table", "cardinality", "automaton"...
  std::vector<Var> scope;
};

// An assignment's cost.
struct Evaluation {
  Cost total;                     // Forbidden() unless the assignment is a solution.
  std::vector<Cost> by_function;  // Each function's term of the objective, in the order added.
  Cost constant;                  // What the total holds beside those terms.
};

// Copies are cheap and independent. Solving never changes a model, so any number of threads may use
// its const methods and solve it at once. A call that fails leaves the model as it was.
class Model {
 public:
  // An empty model that minimises whole costs.
  Model();
  // An empty model.
  static absl::StatusOr<Model> Create(const ModelOptions& options);
  // There are no moves, so that no model is ever left hollow.
  Model(const Model&) = default;
  Model& operator=(const Model&) = default;

  // Adds a variable over any distinct integers. Its name is empty, or new to the model.
  absl::StatusOr<Var> AddVariable(std::string name, std::vector<Value> values);
  // Adds a variable over low, low + 1, ... high, which may reach ±2^53. They are never listed.
  absl::StatusOr<Var> AddRangeVariable(std::string name, Value low, Value high);
  // Adds a variable whose values 0, 1, 2... have these distinct names. See Named().
  absl::StatusOr<Var> AddEnumVariable(std::string name, std::vector<std::string> value_names);
  // Adds a cost function. Functions are numbered from 0 in the order added. The forbidden total
  // that a model's file states still holds afterwards.
  absl::Status Add(const CostFunction& function, std::string name = "");

  // These add an expression, which is numbered, named and reported as one function. A priority is
  // 0 or more. Solve() makes the terms of the highest priority best first, and plain functions are
  // of priority 0; to every other call, the objective is the sum of all.
  //
  // Forbids the assignments that break the condition.
  absl::Status Require(const Expr& condition, std::string name = "");
  // Makes the objective worse by the weight where the condition is broken.
  absl::Status Penalize(const Expr& condition, const Cost& weight, std::string name = "",
                        int priority = 0);
  // The same, for each unit by which it is missed, such as how far a sum is above its limit.
  absl::Status PenalizePerUnit(const Expr& condition, const Cost& weight, std::string name = "",
                               int priority = 0);
  // Makes the objective worse by weight * term: larger, unless the model maximises.
  absl::Status Minimize(const Expr& term, const Cost& weight = 1, std::string name = "",
                        int priority = 0);
  // Makes it better by as much.
  absl::Status Reward(const Expr& term, const Cost& weight = 1, std::string name = "",
                      int priority = 0);
  // Leaves a nameless constant 0 in the function's place, so the others keep their numbers.
  absl::Status Remove(int function);

  // The name, direction and decimals.
  ModelOptions options() const;
  // The variables are Var(0) to Var(num_variables() - 1).
  int num_variables() const;
  // The functions are 0 to num_functions() - 1.
  int num_functions() const;

  // What was accepted but looks like a slip, in the functions added, oldest first.
  const std::vector<std::string>& warnings() const;
  // No solution's cost is further than this from what it would be without ModelOptions::round.
  Cost rounding_error() const;

  // The variable at that place, as AddVariable gave it.
  absl::StatusOr<Var> Variable(int index) const;
  // The variable of that name.
  absl::StatusOr<Var> FindVariable(std::string_view name) const;
  // The variable's name, which may be empty.
  absl::StatusOr<std::string> Name(Var x) const;
  // The variable's values, in the order given. It refuses to list more than a million.
  absl::StatusOr<std::vector<Value>> Values(Var x) const;
  // The least and the greatest of them.
  absl::StatusOr<Interval> Bounds(Var x) const;
  // The value's name, or its digits when it has none.
  absl::StatusOr<std::string> ValueName(Var x, Value value) const;
  // The function's name, kind and scope.
  absl::StatusOr<FunctionInfo> Function(int index) const;

  // The cost of one value for each variable, from the functions' definitions.
  absl::StatusOr<Evaluation> Evaluate(std::span<const Value> assignment) const;
  // The expression's value there.
  absl::StatusOr<Value> ValueOf(const Expr& expression, std::span<const Value> assignment) const;

 private:
  friend struct api::Access;
  std::shared_ptr<api::ModelData> data_;
};

}  // namespace trailbound

#endif  // TRAILBOUND_MODEL_H_
