// The same problem with an incumbent of its own, which passes on all that it learns.
#ifndef TRAILBOUND_SEARCH_PARALLEL_RELAY_H_
#define TRAILBOUND_SEARCH_PARALLEL_RELAY_H_

#include <functional>

#include "search/method.h"

namespace trailbound::internal {

struct Relay {
  // Which solutions it takes back, when it is refreshed.
  enum Hearing {
    kNone,
    kOuter,
    kAll,  // Also what the outer one can take from further out. Only one thread may ask for that.
  };

  // It calls `before` ahead of passing anything on. `outer` outlives it.
  Relay(
      const Context& outer, Cost upper_bound, Meter& meter,
      const std::function<void()>& before = [] {});

  Hearing hearing = kNone;
  Incumbent incumbent;
  Context context;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_RELAY_H_
