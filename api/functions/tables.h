// Turns the user's tables, whose entries have either sign, into non-negative ones and an offset.
#ifndef TRAILBOUND_API_FUNCTIONS_TABLES_H_
#define TRAILBOUND_API_FUNCTIONS_TABLES_H_

#include <vector>

#include "api/model/model_data.h"
#include "api/model/units.h"
#include "model/problem.h"
#include "trailbound/functions.h"

namespace trailbound::api {

// `scope` is the table's own, already checked. Both throw on misuse (see errors.h).
internal::Function ToTableFunction(const ModelData& data, std::vector<internal::VarId> scope,
                                   const Table& table, CostReader& reader);
internal::Function ToTableFunction(const ModelData& data, std::vector<internal::VarId> scope,
                                   const SparseTable& table, CostReader& reader);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_FUNCTIONS_TABLES_H_
