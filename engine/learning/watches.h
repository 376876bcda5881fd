// The watches of clauses on one view's bounds, kept so that a rise finds those that it wakes.
//
// They start in one list. Once rises have passed over many that they did not wake, the watches are
// spread over buckets by their triggers, and a rise reads only the buckets that it reaches.
#ifndef TRAILBOUND_ENGINE_LEARNING_WATCHES_H_
#define TRAILBOUND_ENGINE_LEARNING_WATCHES_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/learning/literal.h"

namespace trailbound::internal::learning {

struct BoundWatch {
  int64_t trigger;  // The lower bound from which the watched literal is false.
  int64_t blocker_bound;
  View blocker;
  int32_t clause;
};

class BoundWatches {
 public:
  using Bucket = std::vector<BoundWatch>;

  int num_buckets() const { return 1 + static_cast<int>(rest_.size()); }
  Bucket& bucket(int place) { return place == 0 ? first_ : rest_[place - 1]; }
  // The first and the last bucket also take all that lies beyond them.
  int PlaceOf(int64_t trigger) const {
    return static_cast<int>(std::clamp<int64_t>((trigger - base_) >> shift_, 0, std::ssize(rest_)));
  }

  void push_back(const BoundWatch& watch) { bucket(PlaceOf(watch.trigger)).push_back(watch); }
  // Keeps the buckets' limits.
  void Clear() {
    for (int place = 0; place < num_buckets(); ++place) {
      Bucket& watches = bucket(place);
      if (watches.capacity() > 4 * watches.size() + 256) watches = Bucket();
      watches.clear();
    }
  }

  // Between rises: so many watches were read in vain. Spreading them anew costs a small part of
  // that.
  void CountMisses(int32_t misses) {
    allowance_ -= misses;
    if (allowance_ < 0) [[unlikely]]
      Spread();
  }

 private:
  static constexpr int32_t kLeastAllowance = 256;

  void Spread();

  Bucket first_;
  std::vector<Bucket> rest_;
  int64_t base_ = 0;
  int32_t shift_ = 0;  // A bucket is 2^shift_ triggers wide.
  int32_t allowance_ = kLeastAllowance;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_ENGINE_LEARNING_WATCHES_H_
