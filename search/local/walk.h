// A Metropolis walk on a landscape: it takes or refuses the moves that it is offered, and remembers
// the best feasible assignment that it has been at.
#ifndef TRAILBOUND_SEARCH_LOCAL_WALK_H_
#define TRAILBOUND_SEARCH_LOCAL_WALK_H_

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "base/meter.h"
#include "base/split_mix.h"
#include "search/local/landscape.h"

namespace trailbound::internal {

class Walk {
 public:
  static constexpr double kNoRecord = std::numeric_limits<double>::infinity();

  // The landscape and the meter outlive this.
  Walk(Landscape& landscape, Meter& meter, uint64_t seed);

  Landscape& landscape() const { return landscape_; }
  const Assignment& values() const { return landscape_.values(); }
  Meter& meter() const { return meter_; }
  SplitMix& random() { return random_; }
  double temperature() const { return temperature_; }
  void set_temperature(double temperature) { temperature_ = temperature; }
  // What a broken constraint's weight gains when it cannot be mended.
  double breakout() const { return breakout_; }
  void set_breakout(double breakout) { breakout_ = breakout; }
  // What its downhill moves have gained, in all.
  double descent() const { return descent_; }
  void AddDescent(double gain) { descent_ += gain; }
  // Of the free variables that uphill moves have ever changed, the part that they have since the
  // last call of ForgetStirred().
  double stirred() const {
    return num_ever_stirred_ > 0 ? 1.0 * num_stirred_ / num_ever_stirred_ : 0;
  }
  void ForgetStirred() {
    ++spell_;
    num_stirred_ = 0;
  }

  // Goes there, and forgets its record.
  void Restart(const Assignment& values);
  double record() const { return record_; }
  const Assignment& best() const { return best_; }
  // Grows with each change of the assignment.
  int64_t version() const { return version_; }

  // The most that the next move may add.
  double Threshold() { return kTolerance + temperature_ * exponentials_[random_.Next() >> 54]; }
  // Each returns whether the move was taken.
  bool Attempt(std::span<const Change> changes) { return Attempt(changes, Threshold()); }
  bool Attempt(std::span<const Change> changes, double threshold);

  // While this is set no move is taken, and it gets the rise of each that breaks nothing.
  void set_probe(std::vector<double>* rises) { rises_ = rises; }
  bool is_probing() const { return rises_ != nullptr; }

 private:
  static constexpr double kTolerance = 1e-6;

  void Probe(double step);
  void Remember();

  Landscape& landscape_;
  Meter& meter_;
  SplitMix random_;
  std::array<float, 1024> exponentials_{};
  double temperature_ = 0;
  double breakout_ = 0;
  double descent_ = 0;
  std::vector<int> stirred_in_;  // The spell, for each variable; 0 for never.
  int spell_ = 1;
  int num_stirred_ = 0;
  int num_ever_stirred_ = 0;
  int64_t version_ = 0;
  std::vector<double>* rises_ = nullptr;

  double record_ = kNoRecord;
  Assignment best_;
  std::vector<VarId> strayed_;  // Where the assignment may differ from best_.
  std::vector<uint8_t> has_strayed_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_WALK_H_
