// One way to attack a problem, which can be put down and taken up again. Methods take turns by
// counted work, and meet only in the incumbent: one that proves the optimum closes it.
#ifndef TRAILBOUND_SEARCH_METHOD_H_
#define TRAILBOUND_SEARCH_METHOD_H_

#include <cstdint>
#include <functional>
#include <string>

#include "base/meter.h"
#include "model/problem.h"
#include "search/run/incumbent.h"
#include "search/run/limits.h"

namespace trailbound::internal {

// What a method works on. All of it outlives the method.
struct Context {
  const Problem& problem;  // If it is flat, it is normal: see search/presolve/normalize.h.
  Incumbent& incumbent;
  Meter& meter;
  Cost granularity = 1;  // Every total that is not forbidden is a multiple of this.
  uint64_t seed = 0;
  int64_t memory_limit = INT64_MAX;  // Bytes, for what the method records as it goes.
  std::function<void(const std::string&)> note = [](const std::string&) {};  // For --verbose.

  Limits limits;

  // The same context on a problem that gives each assignment the same total.
  Context With(const Problem& equivalent) const { return On(equivalent, incumbent, meter); }
  // The same settings for other work.
  Context On(const Problem& other, Incumbent& its_incumbent, Meter& its_meter) const {
    return {other, its_incumbent, its_meter, granularity, seed, memory_limit, note, limits};
  }
};

class Method {
 public:
  virtual ~Method() = default;

  // Goes on until it has charged about `work` more, the meter stops, or the incumbent closes.
  // Returns false when further turns would be of no use.
  virtual bool Run(int64_t work) = 0;

  // Multiplies its share of the work, for a method that can tell how well it is doing.
  virtual double Merit() const { return 1; }
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_METHOD_H_
