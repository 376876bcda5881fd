// The price of each value of a function's scope: its unary cost less the function's delta.
//
// A tuple's original cost plus its prices is what the function and the unary costs hold together,
// so the function's own cost moves change no price. This copy of them is not on the trail. Only the
// length of a log of the positions that were read is, and those past it are read again after a pop.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_PRICES_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_PRICES_H_

#include <span>
#include <vector>

#include "engine/network/propagator.h"

namespace trailbound::internal {

class Prices {
 public:
  static constexpr Cost kGone = kForbidden;  // The price of a value that was removed.

  explicit Prices(Propagator& function)
      : function_(function), prices_(function.offset(function.arity()), kGone) {}

  int arity() const { return function_.arity(); }
  int offset(int position) const { return function_.offset(position); }
  Meter& meter() const { return function_.state().meter(); }
  // By value. The others are within cap() of 0.
  std::span<const Cost> operator[](int position) const {
    return {&prices_[offset(position)],
            static_cast<size_t>(offset(position + 1) - offset(position))};
  }

  // Takes the function's marks, and brings the copy up to date.
  void Read();
  // Of the last Read(): the positions that may differ from the read before it on this branch.
  std::span<const int> changed() const { return changed_; }
  // And those whose change a pop has undone.
  std::span<const int> restored() const { return restored_; }

 private:
  bool Copy(int position);

  Propagator& function_;
  std::vector<Cost> prices_;
  std::vector<int> log_;
  int64_t log_size_ = 0;  // On the trail.
  std::vector<int> changed_;
  std::vector<int> restored_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_PRICES_H_
