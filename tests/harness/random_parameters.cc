#include "tests/harness/random_parameters.h"

#include <cmath>

#include "base/check.h"
#include "search/catalogue.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {

Parameters RandomParameters(uint64_t seed) {
  Random random(seed);
  Parameters parameters;
  for (const ParameterRow& row : AllParameters()) {
    if (!random.OneIn(3)) continue;
    // Cubed, since most ranges span several orders of magnitude.
    const double part = std::pow(random.Between(0, 4) / 4.0, 3);
    const double value = part == 1 ? row.most : row.least + part * (row.most - row.least);
    TB_CHECK(SetParameter(parameters, row.name,
                          row.type == ParameterRow::kReal ? value : std::round(value))
                 .ok());
  }
  TB_CHECK(SetParameter(parameters, "method.tree=true").ok() &&
           SetParameter(parameters, "engine.slow_checks=true").ok());
  return parameters;
}

}  // namespace trailbound::internal
