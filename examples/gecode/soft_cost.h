// trailbound as a Gecode propagator: `cost` is a model's objective at the variables `x`.
//
// Gecode copies its spaces and returns to them in any order, so all copies of the propagator share
// one engine, and tell it their domains. The search must run on one thread.
#ifndef TRAILBOUND_EXAMPLES_GECODE_SOFT_COST_H_
#define TRAILBOUND_EXAMPLES_GECODE_SOFT_COST_H_

#include <gecode/int.hh>
#include <vector>

#include "trailbound/engine.h"

class SoftCost
    : public Gecode::MixNaryOnePropagator<Gecode::Int::IntView, Gecode::Int::PC_INT_DOM,
                                          Gecode::Int::IntView, Gecode::Int::PC_INT_BND> {
 public:
  // The model minimises whole costs. `variables` has a distinct one for each of its own, with no
  // value that it lacks. The engine outlives every copy of the space.
  static void Post(Gecode::Home home, trailbound::Engine& engine,
                   const Gecode::IntVarArgs& variables, const Gecode::IntVar& cost) {
    GECODE_POST;
    Gecode::ViewArray<Gecode::Int::IntView> views(home, variables);
    new (home) SoftCost(home, engine, views, cost);
  }

  Gecode::Propagator* copy(Gecode::Space& home) override {
    return new (home) SoftCost(home, *this);
  }

  // It runs after Gecode's cheaper propagators.
  Gecode::PropCost cost(const Gecode::Space&, const Gecode::ModEventDelta&) const override {
    return Gecode::PropCost::cubic(Gecode::PropCost::HI, x.size());
  }

  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta&) override {
    std::vector<std::vector<trailbound::Value>> domains(x.size());
    for (int i = 0; i < x.size(); ++i) {
      for (Gecode::Int::ViewValues<Gecode::Int::IntView> a(x[i]); a(); ++a)
        domains[i].push_back(a.val());
    }
    if (!engine_.SetDomains(domains, y.max() + 1).value()) return Gecode::ES_FAILED;

    const std::vector<trailbound::Literal> removed = engine_.Removed().value();
    for (const auto& [variable, value] : removed) {
      GECODE_ME_CHECK(x[variable.index()].nq(home, static_cast<int>(value)));
    }
    const int bound = static_cast<int>(*engine_.Bound()->ToInteger());
    GECODE_ME_CHECK(x.assigned() ? y.eq(home, bound) : y.gq(home, bound));
    return x.assigned() ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }

 private:
  SoftCost(const Gecode::Home& home, trailbound::Engine& engine,
           Gecode::ViewArray<Gecode::Int::IntView>& views, Gecode::Int::IntView total)
      : MixNaryOnePropagator(home, views, total), engine_(engine) {}
  SoftCost(Gecode::Space& home, SoftCost& other)
      : MixNaryOnePropagator(home, other), engine_(other.engine_) {}

  trailbound::Engine& engine_;
};

#endif  // TRAILBOUND_EXAMPLES_GECODE_SOFT_COST_H_
