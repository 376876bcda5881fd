#include "search/annealing/cooling.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "search/annealing/tuning.h"

namespace trailbound::internal {

Cooling::Cooling(Metropolis& walk) : walk_(walk) { weights_.fill(1); }

void Cooling::Hold(double temperature, int64_t work) {
  walk_.set_temperature(temperature);
  limits_ = nullptr;
  stage_ = kStages;
  stage_left_ = work;
}

int64_t Cooling::SpentOfLimits() {
  const int64_t used = std::llround(kWholeOfLimits * limits_->UsedPart(walk_.meter()));
  return used - std::exchange(limits_used_, used);
}

void Cooling::Cool(double hot, double cold, int64_t work, const Limits* limits) {
  constexpr double kEnd = 0.99;
  const double used = limits == nullptr ? 0 : limits->UsedPart(walk_.meter());
  // The last run should know where to spend its work, if there is still time to find out.
  const double start = Param<"local.last_run">(walk_.meter()) * (num_learnt_ < 2 ? 3 : 1);
  limits_ = used >= start && used < kEnd ? limits : nullptr;
  if (limits_ != nullptr) {
    SpentOfLimits();
    work = std::llround(kWholeOfLimits * (kEnd - used));
  }
  walk_.set_temperature(hot);
  factor_ = std::pow(cold / hot, 1.0 / (kStages - 1));
  stage_ = 0;
  run_left_ = work;
  BeginStage();
}

void Cooling::BeginStage() {
  const double part =
      weights_[stage_] / std::accumulate(weights_.begin() + stage_, weights_.end(), 0.0);
  const double work = part * static_cast<double>(run_left_);
  stage_left_ = std::llround(work);
  energy_sum_ = 0;
  num_samples_ = 0;
}

bool Cooling::NextStage() {
  if (stage_ == kStages) return false;
  energies_[stage_] = energy_sum_ / static_cast<double>(num_samples_);
  if (++stage_ == kStages) {
    // A run that ends broken has only shown where its repairs were made.
    if (walk_.is_feasible()) Learn();
    return false;
  }
  walk_.set_temperature(walk_.temperature() * factor_);
  BeginStage();
  return true;
}

void Cooling::Learn() {
  constexpr int kReach = 3;
  // What only goes up and down again is no fall.
  for (int k = 1; k < kStages; ++k) energies_[k] = std::min(energies_[k], energies_[k - 1]);
  // The gap to where the run ended is a fraction, as a user would measure it, so the falls far
  // above that count for little, however large.
  constexpr double kLeastScale = 10;  // Over the last temperature.
  const double last = energies_.back();
  constexpr double kMostOfFall = 0.15;  // For a cost of which most is always there.
  const double scale = std::min(Param<"local.gap_scale">(walk_.meter()) * std::abs(last),
                                kMostOfFall * (energies_[0] - last)) +
                       kLeastScale * walk_.temperature();
  const auto gap = [&](int stage) { return 1 - scale / (energies_[stage] - last + scale); };
  std::array<double, kStages> falls{};
  for (int k = 0; k < kStages; ++k) {
    const int before = std::max(k - kReach, 0);
    const int after = std::min(k + kReach, kStages - 1);
    falls[k] = std::pow((gap(before) - gap(after)) / (after - before),
                        Param<"local.focus">(walk_.meter()));
  }
  const double mean = std::accumulate(falls.begin(), falls.end(), 0.0) / kStages;
  constexpr double kLeastWeight = 0.06;
  if (mean <= 0) return;
  ++num_learnt_;
  for (int k = 0; k < kStages; ++k)
    weights_[k] = (weights_[k] + falls[k] / mean + kLeastWeight) / 2;
}

}  // namespace trailbound::internal
