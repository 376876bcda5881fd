// Stops a solve once its best solution is good enough: close to its bound, at the target, or long
// unbeaten.
#ifndef TRAILBOUND_API_SOLVING_GAP_H_
#define TRAILBOUND_API_SOLVING_GAP_H_

#include <atomic>
#include <optional>

#include "model/problem.h"
#include "search/run/options.h"
#include "search/run/outcome.h"
#include "trailbound/options.h"

namespace trailbound::api {

class Gap {
 public:
  // Throws on misuse (see errors.h).
  Gap(const internal::Units& units, const Options& user);

  // Makes a solve with these options and this observer stop there, through `stop`, which must
  // outlive it. The caller's own cancel flag is then read at each callback and tick.
  void Watch(internal::Options& options, internal::Observer& observer,
             std::atomic<bool>& stop) const;

 private:
  // The best solution came at `found_at`.
  bool IsReached(const internal::Progress& now, double found_at) const;

  internal::Units units_;
  double relative_;
  internal::Wide absolute_ = 0;
  std::optional<Cost> target_;
  double stall_limit_;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_SOLVING_GAP_H_
