// The cheapest parse of a Grammar, from inside and outside tables that live on the trail.
//
// A span's inside costs depend only on the positions in it, and its outside costs only on the
// others. The spans are computed lazily, and a change spoils only those that depend on it. A sweep
// along the scope, in either direction, therefore costs no more than a few parses.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_DAG_GRAMMAR_PROPAGATOR_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_DAG_GRAMMAR_PROPAGATOR_H_

#include <vector>

#include "propagators/network/global_propagator.h"

namespace trailbound::internal {

class GrammarPropagator final : public GlobalPropagator {
 public:
  GrammarPropagator(State& state, const Function& function);

  const char* kind() const override { return "grammar"; }
  Cost Minimum() override;
  void MinimumPerValue(int position, Cost* out) override;

 private:
  // A cost for each span [begin, end) and nonterminal.
  struct Chart {
    std::vector<Cost> costs;
    std::vector<Trail::Stamp> stamps;
    // By `begin`. Inside spans are right up to this end, and outside spans from it on.
    std::vector<int32_t> frontier;
  };

  static size_t SpanOf(size_t begin, size_t end) { return end * (end - 1) / 2 + begin; }
  Cost* At(Chart& chart, int begin, int end) const {
    return &chart.costs[SpanOf(begin, end) * form_.num_nonterminals];
  }
  Cost* Reset(Chart& chart, int begin, int end);
  void Round(Cost* costs) const;
  Cost RuleCost(const Grammar::TerminalRule& rule, int position, ValueIndex a) const;

  void Invalidate();
  bool UpdateInside(int begin, int end);
  bool UpdateOutside(int position);
  void ComputeInside(int begin, int end);
  void ComputeOutside(int begin, int end);

  const Function& function_;
  const Grammar& form_;
  std::vector<Grammar::PairRule> pair_rules_;  // Those that are not forbidden.
  Chart inside_;
  Chart outside_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_DAG_GRAMMAR_PROPAGATOR_H_
