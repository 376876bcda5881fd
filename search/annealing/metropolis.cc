#include "search/annealing/metropolis.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace trailbound::internal {

Metropolis::Metropolis(Meter& meter, uint64_t seed, int num_variables)
    : meter_(meter), random_(seed), stirred_in_(num_variables) {
  for (size_t k = 0; k < exponentials_.size(); ++k) {
    exponentials_[k] = -std::log((static_cast<float>(k) + 0.5F) / exponentials_.size());
  }
}

double Quantile(std::vector<double>& sample, double fraction) {
  const auto place = sample.begin() +
                     static_cast<std::ptrdiff_t>(fraction * static_cast<double>(sample.size() - 1));
  std::ranges::nth_element(sample, place);
  return *place;
}

}  // namespace trailbound::internal
