// A host's propagator as either kernel runs it: its cells, what it is shown, and its conclusions.
#ifndef TRAILBOUND_PROPAGATORS_HOST_HOST_RUN_H_
#define TRAILBOUND_PROPAGATORS_HOST_HOST_RUN_H_

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "model/problem.h"
#include "trail/reversible.h"
#include "trailbound/propagator.h"

namespace trailbound::internal {

struct HostCode {
  trailbound::Propagator propagator;
  std::vector<std::vector<Value>> values;  // By position and index.
};

class HostOracle : public Oracle {
 public:
  // Null if the function has no propagator.
  virtual const HostCode* code() const = 0;
};

// Null unless the function has a host's propagator.
const HostCode* HostCodeOf(const Function& function);

class HostRun : public Propagation {
 public:
  std::span<const int> changed() const final { return changed_; }
  std::span<const Choice> choices(int position) final { return Listed(position).choices; }
  int64_t limit() const final { return limit_; }
  int64_t Get(int cell) const final;
  void Set(int cell, int64_t content) final;
  void Remove(int position, Value value, Reason reason) final;
  void SetBounds(int position, Value low, Value high, Reason reason) final;
  void SetMinimum(int64_t minimum, Reason reason) final;
  void Share(int position, std::span<const int64_t> shares) final;

 protected:
  static constexpr Cost kGone = kForbidden;
  // Positions, or nothing for the whole scope.
  using OwnedReason = std::optional<std::vector<int>>;
  struct Removal {
    int position;
    ValueIndex value;
    OwnedReason reason;
  };
  struct Conclusions {
    std::vector<Removal> removals;
    Cost minimum = -kForbidden;  // At most the limit.
    OwnedReason reason;
    bool has_shares = false;
  };

  // The arguments outlive this.
  HostRun(const HostCode& code, Trail& trail);
  ~HostRun() = default;

  const HostCode& code() const { return code_; }
  // Valid until the next run.
  const Conclusions& Run(std::span<const int> changed, Cost limit);
  // After a run: calls visit(value, share) on each choice, if the position was given shares.
  template <typename Visit>
  void ForEachShare(int position, Visit visit) const {
    const Position& listed = positions_[position];
    if (listed.run != run_) return;
    for (size_t k = 0; k < listed.shares.size(); ++k) visit(listed.indices[k], listed.shares[k]);
  }

 private:
  struct Position {
    int64_t run = 0;  // That listed it last.
    std::vector<Choice> choices;
    std::vector<ValueIndex> indices;
    std::vector<Cost> shares;
  };

  // By value, kGone for one that is not left. It is read before the next call.
  virtual std::span<const Cost> PricesOf(int position) = 0;
  Position& Listed(int position);
  OwnedReason Own(Reason reason) const;

  const HostCode& code_;
  Trail& trail_;
  ReversibleArray<int64_t> cells_;
  std::vector<Position> positions_;
  int64_t run_ = 0;
  std::span<const int> changed_;
  Cost limit_ = 0;
  Conclusions conclusions_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_HOST_HOST_RUN_H_
