// A model's statements: adding one, and what they cost. Throws on misuse (see errors.h).
#ifndef TRAILBOUND_API_EXPRESSIONS_STATEMENTS_H_
#define TRAILBOUND_API_EXPRESSIONS_STATEMENTS_H_

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "api/expressions/program.h"
#include "api/model/model_data.h"

namespace trailbound::api {

struct Purpose {
  // A penalty is a cost that is never negative, and whose weight may be forbidden.
  enum Role { kRequired, kPenalty, kCost, kGain };

  Role role = kRequired;
  Cost weight;
  std::string name;
  int priority = 0;
};

// Adds the program that `write` gives. This one returns its errors, with the function's name.
absl::Status State(Model& model, const Purpose& purpose,
                   const std::function<Program(const ModelData&)>& write);

// The model with only those functions, and the others at their best.
ModelData OnlyFunctions(const ModelData& data, std::span<const int> functions);

// Null if that is a plain function.
const Statement* StatementAt(const ModelData& data, int function);
// Each once, in the order written.
std::vector<internal::VarId> VariablesOf(const Program& program);

// Refuses where the program is undefined.
Value ValueOf(const ModelData& data, const Program& program,
              const std::function<Value(internal::VarId)>& value_of);

// What each function or statement costs, beyond its offset.
std::vector<internal::Cost> CostsOf(const ModelData& data, const internal::Assignment& assignment);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_STATEMENTS_H_
