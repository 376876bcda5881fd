// Paths through time, which relax "each task runs once".
//
// A path earns a task's price each time that it runs the task, and pays every price once. So a
// schedule's length is its cost whatever the prices are, and the shortest path of any set that
// holds the canonical schedule is a lower bound. All of it is in integers.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_PATHS_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_PATHS_H_

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "search/saving/wire.h"
#include "search/time_indexed/one_machine.h"

namespace trailbound::internal {

inline constexpr int64_t kNoPath = int64_t{1} << 61;

// A task, or an idle unit, at one start.
struct TimedTask {
  int task = 0;
  int start = 0;
  int64_t cost = 0;  // Scaled.
};

inline void Fields(Wire& wire, TimedTask& step) { wire(step.task, step.start, step.cost); }

// One for each task, within OneMachine::max_price(), and 0 for the idle letter.
using TaskPrices = std::vector<int64_t>;

inline int64_t SumOfPrices(const TaskPrices& prices) {
  return std::accumulate(prices.begin(), prices.end(), int64_t{0});
}

struct TimedPath {
  int64_t length = kNoPath;
  std::vector<TimedTask> steps;  // Without the idle ones.
};

// The shortest of some paths, and the shortest of those whose nearest task is another one. That is
// enough to keep a task from coming twice in a row.
struct TwoShortest {
  // In place of the idle letter, which may repeat.
  static constexpr int kAnonymous = -1;
  static int Key(const OneMachine& machine, int task) {
    return task == machine.idle() ? kAnonymous : task;
  }

  int64_t best = kNoPath;
  int64_t second = kNoPath;
  int key = kAnonymous;

  int64_t Without(int task) const { return task == key ? second : best; }
  void Add(int64_t length, int its_key) {
    if (length >= second) return;
    if (length >= best) {
      if (its_key != key) second = length;
      return;
    }
    if (its_key != key) second = best;
    best = length;
    key = its_key;
  }
  void Lengthen(int64_t length) {
    if (best < kNoPath) best += length;
    if (second < kNoPath) second += length;
  }
};

class PathSet {
 public:
  virtual ~PathSet() = default;

  virtual TimedPath Shortest(const TaskPrices& prices) = 0;
  // Drops some of the paths that are longer than `limit` or dominated, and no others.
  virtual void Prune(const TaskPrices& prices, int64_t limit) = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_PATHS_H_
