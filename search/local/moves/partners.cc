#include "search/local/moves/partners.h"

#include <variant>

namespace trailbound::internal {

Partners::Partners(const Landscape& landscape) {
  const Problem& problem = landscape.patterns().problem;
  // Times are no symbols: a swap of two starts keeps nothing true.
  const auto counts = [](const Function& function) {
    return function.table() == nullptr && function.arity() > 2 &&
           !std::holds_alternative<Tasks>(function.form);
  };
  functions_ = Lists<const Function*>(problem.num_variables(), [&](auto add) {
    for (const Function& function : problem.functions) {
      if (!counts(function)) continue;
      for (const VarId x : function.scope) add(x, &function);
    }
  });
  for (const VarId x : landscape.free()) {
    if (!functions_[x].empty()) variables_.push_back(x);
  }
}

}  // namespace trailbound::internal
