// The problem that is left when most variables keep their values in a solution. It has only the
// functions of the free variables, so it is as small as they are.
#ifndef TRAILBOUND_SEARCH_NEIGHBOURHOODS_SUBPROBLEM_H_
#define TRAILBOUND_SEARCH_NEIGHBOURHOODS_SUBPROBLEM_H_

#include <span>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "model/structure/lists.h"

namespace trailbound::internal {

class SubproblemMaker {
 public:
  // The problem is normal. The arguments outlive this.
  SubproblemMaker(const Problem& problem, Meter& meter);

  std::span<const int> functions_of(VarId x) const { return functions_of_[x]; }

  // Its first variables are the free ones, and any others have one value. Its totals differ from
  // the whole problem's by a constant.
  Problem Make(std::span<const VarId> free, const Assignment& solution);

 private:
  bool IsFree(VarId x) const { return renamed_[x] >= 0 && renamed_[x] < num_free_; }
  VarId Renamed(VarId x);
  Function SliceTable(const Function& function);
  Function SliceRows(const Function& function, const LinearRows& form);
  Function SliceCounts(const Function& function, Cardinality form);
  Function Pin(Function function);
  std::vector<int> KeepFree(const Function& function, Function& sliced) const;

  const Problem& problem_;
  Meter& meter_;
  Lists<int> functions_of_;
  std::vector<VarId> renamed_;  // Negative for a variable that is not in the subproblem.
  // Of the subproblem in hand.
  std::vector<VarId> originals_;
  int num_free_ = 0;
  const Assignment* solution_ = nullptr;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_NEIGHBOURHOODS_SUBPROBLEM_H_
