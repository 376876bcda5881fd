// Stops a solve once its best solution is close enough to its bound.
#ifndef TRAILBOUND_API_SOLVING_GAP_H_
#define TRAILBOUND_API_SOLVING_GAP_H_

#include <atomic>

#include "model/problem.h"
#include "search/run/options.h"
#include "search/run/outcome.h"
#include "trailbound/options.h"

namespace trailbound::api {

class Gap {
 public:
  // Throws on misuse (see errors.h).
  Gap(const internal::Units& units, const Options& user);

  // Makes a solve with these options and this observer stop at the gap, through `stop`, which must
  // outlive it. The caller's own cancel flag is then read at each callback and tick.
  void Watch(internal::Options& options, internal::Observer& observer,
             std::atomic<bool>& stop) const;

 private:
  bool IsReached(const internal::Progress& now) const;

  internal::Wide offset_;
  double relative_;
  internal::Wide absolute_ = 0;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_SOLVING_GAP_H_
