// The linear rows that counts and sums expand into. A limit is checked before the rows are listed,
// and each function throws on misuse (see errors.h).
#ifndef TRAILBOUND_API_FUNCTIONS_ROWS_H_
#define TRAILBOUND_API_FUNCTIONS_ROWS_H_

#include <cstdint>
#include <vector>

#include "api/model/model_data.h"
#include "model/builders.h"

namespace trailbound::api {

using Terms = std::vector<internal::Row::Term>;

void CheckRange(int64_t low, int64_t high);
// No sum passes kMaxRowSum, so an end beyond it is as good as open.
internal::build::Range SumRange(int64_t low, int64_t high);

// One for each of `arity` variables: those given, or else ones.
std::vector<int64_t> Coefficients(const std::vector<int64_t>& given, size_t arity);

// For the forms that do arithmetic. It lists no range.
internal::build::Scope NumberedScope(const ModelData& data, std::vector<internal::VarId> variables);

// Refuses a function of that many terms, if they are too many.
void CheckExpansion(internal::Wide terms);

// What a function of no variables is.
internal::Function Constant(internal::Cost penalty);

// For each position, a term for each of `values` that it has.
std::vector<Terms> Indicators(const ModelData& data, const internal::build::Scope& scope,
                              const std::vector<Value>& values);

// Adds `factor` times the value at `position`.
void AddMultiple(const internal::build::Scope& scope, int position, int64_t factor, Terms& terms);

// One row like `empty` for each run of `width` positions; for 0, one over the whole scope.
internal::Function Windows(const internal::build::Scope& scope, const std::vector<Terms>& terms,
                           int width, const internal::Row& empty);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_FUNCTIONS_ROWS_H_
