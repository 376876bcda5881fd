// What a FlatZinc file says beside its constraints: what to print, and how to search. Its nodes are
// those of the problem that was read with it.
#ifndef TRAILBOUND_FORMATS_FLATZINC_INTERFACE_H_
#define TRAILBOUND_FORMATS_FLATZINC_INTERFACE_H_

#include <string>
#include <utility>
#include <vector>

#include "formats/flatzinc/document.h"
#include "formats/flatzinc/solutions.h"
#include "model/expressions/graph.h"
#include "model/guidance.h"
#include "model/problem.h"

namespace trailbound::internal::flatzinc {

// A problem in which all that a guided search names is a variable. Those that it had come first.
struct Guided {
  Problem problem;
  Guidance guidance;
  std::vector<VarId> shown;
};

struct Interface {
  struct Phase {
    std::vector<expr::Node> nodes;
    SearchPhase orders;  // It has no variables.
  };

  // The name and the value of each output, as FlatZinc spells them.
  std::vector<std::pair<std::string, std::string>> Show(const Problem& problem,
                                                        Tuple assignment) const;
  Guided Guide(const Problem& problem, bool with_phases, bool with_outputs) const;

  Goal goal = Goal::kSatisfy;
  std::vector<Output> outputs;
  std::vector<expr::Node> nodes;  // By the file's variable.
  std::vector<Phase> phases;
  std::vector<std::pair<expr::Node, int64_t>> start;
  SolutionLayout layout;
};

}  // namespace trailbound::internal::flatzinc

#endif  // TRAILBOUND_FORMATS_FLATZINC_INTERFACE_H_
