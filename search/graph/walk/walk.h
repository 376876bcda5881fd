// An annealing walk on a problem's cells. A move stages changes in the invariants, the keepers
// bring their own variables into line, and the walk then takes or refuses the whole.
#ifndef TRAILBOUND_SEARCH_GRAPH_WALK_WALK_H_
#define TRAILBOUND_SEARCH_GRAPH_WALK_WALK_H_

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "search/annealing/metropolis.h"
#include "search/graph/invariants/invariants.h"

namespace trailbound::internal::graph {

// A hard structure that keeps itself true. It owns some variables, which no other move sets.
class Keeper {
 public:
  virtual ~Keeper() = default;

  // Takes its state from the present values, or constructs one, and stages its variables. With
  // `is_exact` they are a solution that it should leave as it is.
  virtual void Restart(bool is_exact) = 0;
  // Stages what follows from the changes so far. The invariants are propagated, and it leaves them
  // so.
  virtual void Follow() = 0;
  // Before the invariants commit, and after they have rolled back.
  virtual void Commit() = 0;
  virtual void Rollback() = 0;
  // A term of the energy that tells apart the states on a plateau of the cost.
  virtual double guide() const { return 0; }
};

class Walk final : public Metropolis {
 public:
  // How the energy is made up.
  struct Aim {
    double softness = 1;  // Times the cost.
    // No move may take the cost further above this.
    double ceiling = kNoRecord;
  };

  // The arguments outlive this.
  Walk(const Wiring& wiring, Meter& meter, uint64_t seed);

  Invariants& state() { return state_; }
  const Invariants& state() const { return state_; }
  const Wiring& wiring() const { return state_.wiring(); }
  int64_t value(CellId cell) const { return state_.value(cell); }
  const Domain& domain(VarId x) const { return wiring().domains[x]; }

  // Before the first restart.
  void Add(std::unique_ptr<Keeper> keeper) { keepers_.push_back(std::move(keeper)); }
  void Own(VarId x) { is_free_[x] = 0; }
  // Whether a move may set the cell.
  bool IsFree(CellId cell) const { return is_free_[cell] != 0; }
  std::vector<VarId> FreeVariables() const;

  const Aim& aim() const { return aim_; }
  void set_aim(const Aim& aim) { aim_ = aim, energy_ = StagedEnergy(); }
  void SetWeight(int c, double weight) {
    state_.SetWeight(c, weight);
    energy_ = StagedEnergy();
  }
  void SetHardness(std::span<const double> hardness) {
    state_.SetHardness(hardness);
    energy_ = StagedEnergy();
  }
  double energy() const override { return energy_; }
  bool is_feasible() const override { return state_.broken().empty(); }

  // Goes there, or as near as the keepers allow.
  void GoTo(std::span<const int64_t> numbers, bool is_exact);
  // Likewise, and forgets its record.
  void Restart(std::span<const int64_t> numbers, bool is_exact);
  // The least cost at which it has broken nothing, and the numbers there.
  double record() const { return record_; }
  const std::vector<int64_t>& best() const { return best_; }
  std::vector<int64_t> Numbers() const;

  // ---- A move ----

  // The most that it may add.
  double Limit() { return is_probing() ? kNoRecord : Threshold(); }
  // False, and nothing changes, if the variable is not free or lacks the number.
  bool Set(VarId x, int64_t number) {
    if (!IsFree(x) || !domain(x).Contains(number)) return false;
    state_.Set(x, number);
    return true;
  }
  // What has been staged and propagated adds, before the keepers follow it.
  double Rise() const { return StagedEnergy() - energy_; }
  // Propagates and lets the keepers follow. Then only Judge() or Abandon() may come.
  double Settle();
  // Ends the move. Returns whether it was taken.
  bool Judge(double limit);
  void Abandon();

 private:
  double StagedEnergy() const {
    // So high that no penalty outweighs it, and so low that the sum keeps the penalty's digits.
    constexpr double kWall = 1e5;
    double energy = state_.cost();
    for (const auto& keeper : keepers_) energy += keeper->guide();
    return aim_.softness * energy + state_.penalty() +
           kWall * std::max(state_.cost() - aim_.ceiling, 0.0);
  }
  void Take(double rise, bool earns);
  void Remember();

  Invariants state_;
  std::vector<std::unique_ptr<Keeper>> keepers_;
  std::vector<uint8_t> is_free_;  // By cell.
  Aim aim_;
  double energy_ = 0;
  bool is_settled_ = false;

  double record_ = kNoRecord;
  std::vector<int64_t> best_;
  std::vector<VarId> defined_;  // By an equality.
  std::vector<VarId> strayed_;  // Where the numbers may differ from best_.
  std::vector<uint8_t> has_strayed_;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_WALK_WALK_H_
