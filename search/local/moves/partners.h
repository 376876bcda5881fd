// For each free variable, the others that a function counts or compares together with it.
#ifndef TRAILBOUND_SEARCH_LOCAL_MOVES_PARTNERS_H_
#define TRAILBOUND_SEARCH_LOCAL_MOVES_PARTNERS_H_

#include <vector>

#include "base/split_mix.h"
#include "model/structure/lists.h"
#include "search/local/landscape.h"

namespace trailbound::internal {

class Partners {
 public:
  explicit Partners(const Landscape& landscape);

  // The free variables that have any.
  const std::vector<VarId>& variables() const { return variables_; }
  // It may be `x` itself, or a defined variable.
  VarId Draw(VarId x, SplitMix& random) const {
    return functions_[x].empty() ? x : random.Pick(random.Pick(functions_[x])->scope);
  }

 private:
  Lists<const Function*> functions_;
  std::vector<VarId> variables_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_MOVES_PARTNERS_H_
