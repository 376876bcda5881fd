// Keeps an LP's basis in step with a trail: one saved basis for each level that solved it.
#ifndef TRAILBOUND_LP_TRAILED_BASIS_H_
#define TRAILBOUND_LP_TRAILED_BASIS_H_

#include <algorithm>
#include <cstdint>

#include "lp/certified_lp.h"
#include "trail/trail.h"

namespace trailbound::internal {

class TrailedBasis {
 public:
  // Goes back to the deepest basis that is still on the trail, if a pop has passed the LP's own.
  void Sync(CertifiedLp& lp) {
    if (serial_ != loaded_serial_) Reload(lp);
  }
  void Reload(CertifiedLp& lp) {
    if (serial_ > forgotten_serial_) lp.Restore(place_);
    loaded_serial_ = serial_;
  }

  void Save(Trail& trail, CertifiedLp& lp) {
    if (level_ != trail.level()) {
      trail.Set(place_, std::min(place_ + 1, kLastPlace));
      trail.Set(level_, trail.level());
    }
    lp.simplex().Save(place_);
    loaded_serial_ = ++last_serial_;
    trail.Set(serial_, loaded_serial_);
  }

  // The LP has moved on to a basis that is not worth keeping.
  void Spoil() { loaded_serial_ = -1; }
  // The LP has lost the bases that were saved.
  void Forget() { forgotten_serial_ = last_serial_; }

 private:
  // Deeper levels share this place, which bounds the memory. Any basis is a sound start.
  static constexpr int32_t kLastPlace = 127;

  int32_t place_ = -1;  // On the trail, like the next two.
  int32_t level_ = -1;
  int64_t serial_ = 0;
  int64_t loaded_serial_ = 0;
  int64_t last_serial_ = 0;
  int64_t forgotten_serial_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_TRAILED_BASIS_H_
