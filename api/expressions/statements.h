// A model's statements: adding one, and what they cost. Throws on misuse (see errors.h).
#ifndef TRAILBOUND_API_EXPRESSIONS_STATEMENTS_H_
#define TRAILBOUND_API_EXPRESSIONS_STATEMENTS_H_

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "api/expressions/draft.h"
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

// Adds the tree. This one returns its errors, with the function's name.
absl::Status State(Model& model, const Purpose& purpose, Trees& trees, const void* tree);

// The fault, with the function's name or else its number in front.
absl::Status AboutFunction(int function, const std::string& name, const absl::Status& fault);

// The model with only those functions, and the others at their best.
ModelData OnlyFunctions(const ModelData& data, std::span<const int> functions);

// Null if that is a plain function. Here and above, functions go by place (see removal.h).
const Statement* StatementAt(const ModelData& data, int function);
// Each once, in the order written.
std::vector<internal::VarId> VariablesOf(const Program& program, int root);

// Refuses where the tree is undefined.
Value ValueOf(const ModelData& data, const Trees& trees, const void* tree,
              const std::function<Value(internal::VarId)>& value_of);

// What each function or statement costs, beyond its offset.
std::vector<internal::Cost> CostsOf(const ModelData& data, const internal::Assignment& assignment);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_STATEMENTS_H_
