// What the relaxations share. Each term of the objective costs at least what its node's bounds
// allow. A relaxation shows how much more than that some of the terms cost in all: their surplus.
#ifndef TRAILBOUND_SEARCH_RELAXATIONS_RELAXATION_H_
#define TRAILBOUND_SEARCH_RELAXATIONS_RELAXATION_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "model/expressions/tabulator.h"
#include "model/structure/structure.h"
#include "search/method.h"
#include "search/run/offer.h"

namespace trailbound::internal::expr {

// The numbers that a relaxation takes are within this, which leaves room to scale and add them.
inline constexpr int64_t kModest = int64_t{1} << 50;

// Whether the objective's terms add up to no more than that, whatever their values.
bool HasModestCosts(Structure& structure);
inline Offer TooCostly() { return {.why = "the costs are too large"}; }

// A value beyond the node's bounds is in no solution, so any cost will do for it.
inline Cost SurplusOf(const Graph& graph, const Term& term, int64_t value) {
  const Entry& entry = graph[term.node];
  return term.coefficient * (std::clamp(value, entry.low, entry.high) -
                             (term.coefficient > 0 ? entry.low : entry.high));
}

// The operands of a condition that says that they all differ. Otherwise none.
std::span<const Node> DifferentOperands(const Graph& graph, Node condition);

// What the terms, rules and functions on one variable alone come to for each of its values.
class UnarySurplus {
 public:
  UnarySurplus(Structure& structure, Tabulator& tabulator, Meter& meter);

  // At most kModest, which is also what a value that is ruled out gets.
  std::vector<Cost> Of(Node variable);

 private:
  struct Parts {
    std::vector<Term> terms;
    std::vector<Node> rules;
    std::vector<const Function*> functions;
  };

  const Graph& graph_;
  Tabulator& tabulator_;
  Meter& meter_;
  std::unordered_map<VarId, Parts> parts_;
};

class StatedRelaxation : public Method {
 public:
  // The costs are modest.
  StatedRelaxation(const Context& context, Structure& structure);

  bool Run(int64_t work) final;

 protected:
  // Does a little more. False if nothing is left to gain.
  virtual bool Step() = 0;
  // No solution has a smaller surplus.
  void Prove(Wide surplus) { incumbent_.RaiseBound(Saturate(floor_ + surplus)); }
  // The surplus that the best bound of any method comes to.
  Wide known() const { return incumbent_.bound() - floor_; }

  const Graph& graph_;
  Meter& meter_;
  Tabulator tabulator_;

 private:
  Incumbent& incumbent_;
  Wide floor_;  // The cost with no surplus.
};

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_SEARCH_RELAXATIONS_RELAXATION_H_
