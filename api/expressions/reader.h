// Reads a program into the graph that the lowering takes. Throws on misuse (see errors.h).
#ifndef TRAILBOUND_API_EXPRESSIONS_READER_H_
#define TRAILBOUND_API_EXPRESSIONS_READER_H_

#include <functional>
#include <vector>

#include "api/expressions/program.h"
#include "api/model/model_data.h"
#include "model/expressions/graph.h"

namespace trailbound::api {

namespace expr = internal::expr;

// The node that stands for a variable of the model.
using VariableNodes = std::function<expr::Node(internal::VarId)>;

// Both leave the premises in the graph.
expr::Node ReadValue(const ModelData& data, const Program& program, expr::Graph& graph,
                     const VariableNodes& variables);
// Conditions that all hold just when the program does.
std::vector<expr::Node> ReadConditions(const ModelData& data, const Program& program,
                                       expr::Graph& graph, const VariableNodes& variables);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_READER_H_
