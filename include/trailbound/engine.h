// Propagation one step at a time, for a host that owns the search.
#ifndef TRAILBOUND_ENGINE_H_
#define TRAILBOUND_ENGINE_H_

#include <memory>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "trailbound/cost.h"
#include "trailbound/model.h"
#include "trailbound/options.h"
#include "trailbound/solve.h"

namespace trailbound {

namespace api {
class EngineData;
}  // namespace api

// How hard the engine looks for a short reason.
enum class Effort {
  kQuick,    // From what it recorded, and reduced costs. It takes about a propagation.
  kMinimal,  // Then shrinks that by replay: k of n decisions take about 2k log(n / k) propagations.
};

// Holds a domain for each variable, and a bound on the solutions within them. It never removes a
// value of a solution that is better than the upper bound. Flows and LP bases stay warm throughout.
//
// A host that backtracks calls Push, narrows domains, calls Propagate, and later Pop. A host
// that copies its state calls SetDomains alone. After either, it reads what it needs.
//
// Rules over integers and variables of more than a million values are propagated on bounds and
// clauses, beside the cost moves. A list of such a variable's values, given or returned, spans at
// most a million.
//
// A refused call changes nothing. An engine serves one thread at a time; engines share nothing.
class Engine {
 public:
  // Propagates the root. Later changes to the model do not reach the engine.
  //
  // It never loosens the options' upper bound or assumptions. The limits, `cancel` and `on_tick`
  // hold for each call that propagates, so `cancel` must outlive the engine. Options that only a
  // search can follow are refused: they are for Solve().
  static absl::StatusOr<Engine> Create(const Model& model, const Options& options = {});
  // An engine that was moved from refuses every call.
  Engine(Engine&&) noexcept;
  Engine& operator=(Engine&&) noexcept;
  ~Engine();
  // An engine of its own, with the same levels and decisions. It costs about as much as Create.
  absl::StatusOr<Engine> Copy() const;

  // Opens a level. Changes that wait for Propagate are propagated first.
  absl::Status Push();
  // Undoes all since the matching Push, a failure included, but keeps the upper bound.
  absl::Status Pop();
  // The number of open levels.
  int level() const;

  // Keeps only that value. To empty a domain is no error: the next Propagate returns false.
  absl::Status Assign(Var x, Value value);
  // Removes that value.
  absl::Status Remove(Var x, Value value);
  // Keeps only those values.
  absl::Status Restrict(Var x, std::span<const Value> values);
  // Keeps only the values from `low` to `high`. Either may be kNoLow or kNoHigh.
  absl::Status SetBounds(Var x, Value low, Value high);
  // From now on, seeks only solutions strictly better than `bound`. It cannot be loosened.
  absl::Status SetUpperBound(const Cost& bound);

  // Adds tables of one variable each, until the matching Pop. Under an upper bound and above level
  // 0, no entry may make a total better.
  absl::Status AddCosts(std::span<const Table> tables);
  // Adds a function for good, at every level. A nogood is a hard Clause, which costs only its
  // length and waits for Propagate. After any other function the next call of another kind builds
  // the engine again, so add many at once.
  absl::Status Add(const CostFunction& function);

  // Draws the consequences of the changes. False when no solution better than the upper bound is
  // left; that stays so until a Pop or SetDomains.
  absl::StatusOr<bool> Propagate();
  // A limit cut the last propagation short. All that the engine says still holds, but may be weak.
  // The next propagation builds it again.
  bool interrupted() const;

  // Replaces all the domains and the upper bound, wider or narrower, closes every level, and
  // propagates. It starts from the deepest earlier state that still holds.
  absl::StatusOr<bool> SetDomains(std::span<const std::vector<Value>> domains,
                                  const Cost& upper_bound = Cost::Forbidden());

  // The best solution within the domains that beats the upper bound, with the added costs. It
  // propagates first, and changes nothing else. Solving again after other costs starts warm.
  absl::StatusOr<Result> Solve(const Options& options = {});

  // No solution within the domains is better. When Propagate has left every variable one value,
  // it is that solution's cost. After a failure it is Forbidden().
  absl::StatusOr<Cost> Bound() const;
  // The values left, in the model's order. After a failure, none.
  absl::StatusOr<std::vector<Value>> Domain(Var x) const;
  // The least and the greatest of them.
  absl::StatusOr<Interval> Bounds(Var x) const;
  // Every solution with that value is at least this much worse than Bound(). Forbidden() for a
  // value that is gone. With an LP of the whole model, it is at least the reduced cost.
  absl::StatusOr<Cost> UnaryCost(Var x, Value value) const;
  // The value that the bound rests on, and so the one to try first.
  absl::StatusOr<Value> Support(Var x) const;
  // From 0 to 1: the value's part in the optimum of the LP, under LpMode::kDual or
  // Conjoin::kBlocks.
  absl::StatusOr<double> LpValue(Var x, Value value) const;
  // What the propagators have done since Create, and all the work under the method "engine".
  absl::StatusOr<std::vector<Statistic>> Statistics() const;
  // What the last propagation removed: since the host's own changes, or out of the domains given
  // to SetDomains. Empty after a failure, a Push or a Pop. It may leave out a variable of more than
  // a million values: see Bounds().
  absl::StatusOr<std::vector<Literal>> Removed() const;

  // These say why, for a host that learns. Each returns some of the host's decisions that are in
  // force, in their order, such that the claim holds of every solution that meets them and is
  // better than the present upper bound. Assign is kEqual, SetBounds is kAtLeast and kAtMost, and
  // the others are kNotEqual for each value left out. None came after the fact first held.
  //
  // The claim is `fact`, which holds of every value left: a removal or a variable's bound. After a
  // failure it may be any, and one that held before keeps the reason that it had.
  absl::StatusOr<std::vector<Condition>> Explain(const Condition& fact,
                                                 Effort effort = Effort::kQuick);
  // The claim is that it is no better than Bound().
  absl::StatusOr<std::vector<Condition>> ExplainBound(Effort effort = Effort::kQuick);
  // After a failure, the claim is that there is no such solution.
  absl::StatusOr<std::vector<Condition>> ExplainFailure(Effort effort = Effort::kQuick);

 private:
  explicit Engine(std::unique_ptr<api::EngineData> data);

  std::unique_ptr<api::EngineData> data_;
};

}  // namespace trailbound

#endif  // TRAILBOUND_ENGINE_H_
