// Turns a CP-SAT model, as the bytes of a CpModelProto, into a problem with expressions.
//
// It states each constraint as it is, and leaves finding the meaning to model/rewrite.
#ifndef TRAILBOUND_FORMATS_CPSAT_TRANSLATE_H_
#define TRAILBOUND_FORMATS_CPSAT_TRANSLATE_H_

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "model/problem.h"

namespace trailbound::internal::cpsat {

// The model's objective is factor * the problem's + offset, give or take the error.
struct ObjectiveScale {
  double factor = 1;
  double offset = 0;
  double error = 0;
};

struct Translation {
  Problem problem;  // The model's variables come first, and then some for its routes.
  std::vector<Numbering> numbers;
  ObjectiveScale objective;
  std::vector<std::pair<VarId, int64_t>> hints;  // Those that are within their domains.
};

// Routes are best searched with a copy of the depot for each, but those can be exchanged. If
// `one_to_one`, they get a slower statement, so that each solution is the problem's just once.
absl::StatusOr<Translation> Translate(std::string_view bytes, bool one_to_one);

}  // namespace trailbound::internal::cpsat

#endif  // TRAILBOUND_FORMATS_CPSAT_TRANSLATE_H_
