// Reads steps of a program into a graph. Throws on misuse (see errors.h).
//
// What is undefined has the relational meaning: it makes the nearest condition around it false,
// and counts for nothing in a branch that is not taken.
#ifndef TRAILBOUND_API_EXPRESSIONS_READER_H_
#define TRAILBOUND_API_EXPRESSIONS_READER_H_

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "api/expressions/program.h"
#include "api/model/model_data.h"
#include "model/expressions/graph.h"

namespace trailbound::api {

namespace expr = internal::expr;

// The node that stands for a kVariable or a kEarlier. It may leave premises in the graph.
using LeafNodes = std::function<expr::Node(const Program::Step&)>;

struct Reading {
  expr::Node node = {};
  std::vector<expr::Node> premises;  // It is defined just where they all hold.
  bool has_names = false;
};

class ProgramReader;

class Readings {
 public:
  // Reads what the `wanted` steps need. Only those may be asked for, each as often as it is listed.
  Readings(const ModelData& data, const Program& program, std::span<const int32_t> wanted,
           expr::Graph& graph, const LeafNodes& leaves);
  ~Readings();

  Reading ValueAt(int step);
  // Nodes that all hold just where the step does. Refuses a step that is no condition.
  std::vector<expr::Node> ConditionsAt(int step);

 private:
  std::unique_ptr<ProgramReader> reader_;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_READER_H_
