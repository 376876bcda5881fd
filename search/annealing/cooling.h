// The temperatures of one run of annealing after another, and the work that each stage gets.
//
// Work goes where the last runs closed most of their gap, since that is where the choices are made.
#ifndef TRAILBOUND_SEARCH_ANNEALING_COOLING_H_
#define TRAILBOUND_SEARCH_ANNEALING_COOLING_H_

#include <array>
#include <cstdint>

#include "base/meter.h"
#include "search/annealing/metropolis.h"
#include "search/run/limits.h"

namespace trailbound::internal {

class Cooling {
 public:
  // The walk outlives this.
  explicit Cooling(Metropolis& walk);

  // A run of `work` at one temperature.
  void Hold(double temperature, int64_t work);
  // A run of `work`, from one temperature down to another. One long run beats several short ones,
  // so once a good part of the `limits` is used, it lasts until just before their end. They outlive
  // it.
  void Cool(double hot, double cold, int64_t work, const Limits* limits = nullptr);
  // After the walk has done `work` more. False once the run is over.
  bool Advance(int64_t work) {
    walk_.Pass(work);
    if (limits_ != nullptr) work = SpentOfLimits();
    stage_left_ -= work;
    run_left_ -= work;
    energy_sum_ += walk_.energy();
    ++num_samples_;
    return stage_left_ > 0 || NextStage();
  }

 private:
  static constexpr int kStages = 48;
  static constexpr double kWholeOfLimits = 1e15;

  int64_t SpentOfLimits();
  bool NextStage();
  void BeginStage();
  void Learn();

  Metropolis& walk_;
  std::array<double, kStages> weights_{};
  std::array<double, kStages> energies_{};
  int stage_ = kStages;  // That in a run at one temperature.
  int num_learnt_ = 0;   // The runs that the weights come from.
  double factor_ = 1;
  const Limits* limits_ = nullptr;  // If the run is measured in parts of them.
  int64_t limits_used_ = 0;
  int64_t run_left_ = 0;
  int64_t stage_left_ = 0;
  double energy_sum_ = 0;
  int64_t num_samples_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_ANNEALING_COOLING_H_
