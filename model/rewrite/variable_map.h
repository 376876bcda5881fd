// The variables of a rewritten problem, and the ways between its assignments and the stated one's.
#ifndef TRAILBOUND_MODEL_REWRITE_VARIABLE_MAP_H_
#define TRAILBOUND_MODEL_REWRITE_VARIABLE_MAP_H_

#include <optional>
#include <vector>

#include "model/problem.h"
#include "model/rewrite/draft.h"

namespace trailbound::internal::rewrite {

class VariableMap {
 public:
  // Nothing if the definition of some variable overflows.
  static std::optional<VariableMap> Of(const Problem& stated, const Draft& draft, const Poll& poll);

  // A solution gives one of the stated problem, of the same cost.
  Assignment Lift(const Assignment& own) const;
  // A solution of the stated problem gives one that costs no more. A partial assignment may give a
  // partial one.
  Assignment Project(const Assignment& stated) const;

  std::vector<Variable> VariablesOf(const Problem& stated) const;
  // Of a variable that is left.
  VarId PlaceOf(VarId x) const { return places_[x]; }
  // Makes the variables that are left in `graph`, in their order, as the images of the draft's.
  void SetImages(Graph& graph, Substitution& copy) const;

 private:
  struct Definition {
    VarId variable = 0;
    Node value = {};
  };

  void InvertDefinitions(const KnownNumbers& known, Assignment& own) const;

  int num_stated_ = 0;
  // These three go by the draft's ids.
  std::vector<Numbering> numbers_;          // Empty for a variable that no expression has.
  std::vector<std::optional<Node>> nodes_;  // In the draft.
  std::vector<VarId> places_;               // Among those that are left, or -1.
  std::vector<VarId> left_;
  Graph graph_;  // Over those that are left.
  std::vector<Definition> definitions_;
  std::vector<Projection> projections_;
};

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_VARIABLE_MAP_H_
