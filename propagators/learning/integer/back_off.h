// Rests a redundant propagator that keeps finding nothing.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_BACK_OFF_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_BACK_OFF_H_

#include <algorithm>
#include <cstdint>

namespace trailbound::internal::learning {

// Each fruitless run lengthens the rest a little, and each fruitful one shortens it a lot.
class BackOff {
 public:
  // It runs without rest while about one run in `patience` bears fruit.
  explicit BackOff(int64_t patience) : patience_(patience) {}

  bool Skip() { return rest_ > 0 && rest_-- > 0; }
  void Record(bool fruitful) {
    debt_ = fruitful ? std::max<int64_t>(0, debt_ - patience_) : std::min(debt_ + 1, kMaxDebt);
    rest_ = fruitful ? 0 : debt_ / kDebtPerSkip;
  }

 private:
  static constexpr int64_t kDebtPerSkip = 32;
  static constexpr int64_t kMaxDebt = 64 * kDebtPerSkip;

  int64_t patience_;
  int64_t debt_ = 0;
  int64_t rest_ = 0;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_BACK_OFF_H_
