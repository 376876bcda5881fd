#include "search/annealing/metropolis.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "search/annealing/tuning.h"

namespace trailbound::internal {

Metropolis::Metropolis(Meter& meter, uint64_t seed, int num_variables)
    : meter_(meter),
      random_(seed),
      novelty_(Param<"local.novelty">(meter)),
      stirred_at_(num_variables) {
  for (size_t k = 0; k < exponentials_.size(); ++k) {
    exponentials_[k] = -std::log((static_cast<float>(k) + 0.5F) / exponentials_.size());
  }
}

// Variables that go up and down all the time are in equilibrium, so a move earns more by shifting
// those that had stood still.
void Metropolis::AddDescent(double gain, int64_t stillness) {
  constexpr double kWorkPerTry = 100;
  const double sweep = kWorkPerTry * static_cast<double>(stirred_at_.size());
  descent_ += gain * std::pow(1 + static_cast<double>(stillness) / sweep, novelty_);
}

double Quantile(std::vector<double>& sample, double fraction) {
  const auto place = sample.begin() +
                     static_cast<std::ptrdiff_t>(fraction * static_cast<double>(sample.size() - 1));
  std::ranges::nth_element(sample, place);
  return *place;
}

}  // namespace trailbound::internal
