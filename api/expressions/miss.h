// The units by which a condition is missed: what a penalty per unit charges for. It is 0 just where
// the condition holds, and docs/modelling.md lists it for each kind.
#ifndef TRAILBOUND_API_EXPRESSIONS_MISS_H_
#define TRAILBOUND_API_EXPRESSIONS_MISS_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "api/expressions/program.h"
#include "model/expressions/graph.h"

namespace trailbound::api {

namespace expr = internal::expr;

// What a miss is made of. Each call takes steps of the program.
class MissParts {
 public:
  virtual expr::Node At(int s) = 0;
  virtual expr::Node ConditionAt(int s) = 0;
  virtual expr::Node MissAt(int s) const = 0;
  virtual bool HasNames(int s) const = 0;
  // a - b + constant.
  virtual expr::Node Excess(int a, int b, int64_t constant, bool is_equality) = 0;
  virtual std::vector<expr::Node> ToDiffer(int s) = 0;
  virtual std::vector<expr::Activity> TasksAt(int s) = 0;

 protected:
  ~MissParts() = default;
};

// What the miss of a step reads: its own value, and the value or the miss of its i-th operand.
bool MissReadsItself(Op op);
bool MissReadsValue(Op op, size_t i);
bool MissReadsMiss(Op op, size_t i);

// As if all that it reads were defined.
expr::Node MissOf(const Program& program, int s, MissParts& parts, expr::Graph& graph);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_MISS_H_
