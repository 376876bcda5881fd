#include "search/parallel/checkpoint/fingerprint.h"

#include <algorithm>

#include "model/fingerprint.h"
#include "model/limits.h"

namespace trailbound::internal {

uint64_t Fingerprint(const Problem& problem, Meter& meter) {
  return Fingerprint(problem, [&](int64_t work) {
    meter.Charge(work);
    return !meter.Stopped();
  });
}

uint64_t ExpandedFingerprint(const Problem& problem) {
  return Fingerprint(
      problem, [](int64_t) { return true; }, kMaxExpansion);
}

uint64_t KeyOf(const Context& context) {
  const uint64_t sought = Scramble(Scramble(context.incumbent.cost()) ^ context.granularity);
  return Scramble(Fingerprint(context.problem, context.meter) ^ sought);
}

bool Fits(const Problem& problem, const Assignment& assignment) {
  return std::ranges::equal(assignment, problem.variables,
                            [](ValueIndex a, const Variable& x) { return a >= 0 && a < x.size; });
}

}  // namespace trailbound::internal
