// The temperatures of one run of annealing after another, and the work that each stage gets.
//
// Work goes where the last runs' energy fell fastest, since that is where the choices are made. A
// stage in which uphill moves keep changing nearly every variable is in equilibrium, so it ends
// early and leaves its work to the later ones.
#ifndef TRAILBOUND_SEARCH_LOCAL_COOLING_H_
#define TRAILBOUND_SEARCH_LOCAL_COOLING_H_

#include <array>
#include <cstdint>

#include "base/meter.h"
#include "search/local/walk.h"

namespace trailbound::internal {

class Cooling {
 public:
  // The walk outlives this.
  explicit Cooling(Walk& walk);

  // A run of `work` at one temperature.
  void Hold(double temperature, int64_t work);
  // A run of `work`, from one temperature down to another.
  void Cool(double hot, double cold, int64_t work);
  // After the walk has done `work` more. False once the run is over.
  bool Advance(int64_t work) {
    stage_left_ -= work;
    run_left_ -= work;
    energy_sum_ += walk_.landscape().energy();
    ++num_samples_;
    if (walk_.stirred() >= stirred_enough_) {
      walk_.ForgetStirred();
      --stirs_left_;
    }
    return (stage_left_ > 0 && stirs_left_ > 0) || NextStage();
  }

 private:
  static constexpr int kStages = 48;

  bool NextStage();
  void BeginStage();
  void Learn();

  Walk& walk_;
  std::array<double, kStages> weights_{};
  std::array<double, kStages> energies_{};
  int stage_ = kStages;  // That in a run at one temperature.
  double factor_ = 1;
  int64_t run_left_ = 0;
  int64_t stage_left_ = 0;
  int64_t stirs_left_ = 0;
  double stirred_enough_;
  double energy_sum_ = 0;
  int64_t num_samples_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_COOLING_H_
