// The rules and terms of a file with expressions, as functions of the model: each has a number and
// a name, and can be evaluated, removed or found in a conflict. Each is a Statement with a node.
#ifndef TRAILBOUND_API_MODEL_FILE_RULES_H_
#define TRAILBOUND_API_MODEL_FILE_RULES_H_

#include <vector>

#include "api/model/model_data.h"

namespace trailbound::api {

// As Access::Wrap(), with those statements.
Model ModelOfFile(internal::IntegerProblem read);

// Ascending.
std::vector<internal::VarId> VariablesUnder(const ModelData& data, const Statement& statement);

// Sets what those statements cost beyond their offsets. `costs` is by function.
void SetFileCosts(const ModelData& data, const internal::Assignment& assignment,
                  std::vector<internal::Cost>& costs);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_FILE_RULES_H_
