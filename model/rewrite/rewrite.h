// Brings a problem's expressions to a canonical form, so that its meaning decides the search and
// its spelling does not. The rules are listed in rules/rules.h.
#ifndef TRAILBOUND_MODEL_REWRITE_REWRITE_H_
#define TRAILBOUND_MODEL_REWRITE_REWRITE_H_

#include <optional>
#include <string>
#include <vector>

#include "model/problem.h"
#include "model/rewrite/substitution.h"
#include "model/rewrite/variable_map.h"

namespace trailbound::internal::rewrite {

struct Finding {
  std::string rule;
  std::string what;  // For a log, after the count.
  int count = 0;
};

// It has a solution if the stated problem does, and the same optimum in the user's units. It may
// have fewer solutions, or more.
struct Rewritten {
  Problem problem;
  Wide shift = 0;  // A total here is the stated problem's less this.
  VariableMap variables;
  std::vector<Finding> findings;
};

// `stated` has expressions. Gives nothing if no rule applies. It takes time linear in the graph.
std::optional<Rewritten> Rewrite(const Problem& stated, const Poll& poll);

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_REWRITE_H_
