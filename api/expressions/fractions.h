// Decimal coefficients and cost matrices in a term of the objective. They are multiplied out and
// counted in whole units of the model's costs. Throws on misuse (see errors.h).
#ifndef TRAILBOUND_API_EXPRESSIONS_FRACTIONS_H_
#define TRAILBOUND_API_EXPRESSIONS_FRACTIONS_H_

#include <cstdint>
#include <vector>

#include "api/expressions/draft.h"
#include "api/model/model_data.h"

namespace trailbound::api {

struct Scaling {
  // Rounding changed the term by at most the sum of these errors times their steps' sizes.
  struct Rounded {
    int32_t step = 0;
    Cost error;
  };
  std::vector<Rounded> rounded;
  ScaledArrays arrays;  // Those that the model did not have.
};

// Makes the draft's root weight * itself, in the model's units, and leaves no fraction in it.
Scaling ScaleToUnits(const ModelData& data, const Cost& weight, Draft& draft);

// Where no fraction may stand.
[[noreturn]] void RefuseFraction();

// Exact where a Cost can be, and otherwise to 15 digits.
Cost Times(const Cost& a, const Cost& b);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_FRACTIONS_H_
