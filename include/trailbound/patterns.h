// What many models need, as expressions: tables, sequences, bins, calendars and routes. Each is a
// few plain expressions, and may stand wherever one may.
#ifndef TRAILBOUND_PATTERNS_H_
#define TRAILBOUND_PATTERNS_H_

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "trailbound/expressions.h"
#include "trailbound/options.h"

namespace trailbound::ex {

// Whether the items' values are one of the rows. For forbidden rows, negate it.
Expr Allowed(const std::vector<Expr>& items, const std::vector<std::vector<Value>>& rows);
// The cost of the items' row, or else `otherwise`. Without that, it is then undefined.
Expr Priced(const std::vector<Expr>& items, const std::vector<SparseTable::Entry>& prices,
            const std::optional<Cost>& otherwise = std::nullopt);

struct Automaton {
  struct Move {
    int from = 0;
    Value value = 0;
    int to = 0;
  };
  std::vector<Move> moves;  // A state may have several for one value.
  int start = 0;
  std::vector<int> finals;
};
// Whether the items' values, in order, can lead from the start to a final state.
Expr Accepts(const Automaton& automaton, const std::vector<Expr>& items);

struct RunLimits {
  int64_t least = 1;
  int64_t most = kNoHigh;
  int64_t before = 0;  // The length of the run that is under way before the first place.
};
// Whether each run of conditions that hold is within the limits. The last may be short, since it
// can go on. It is missed by the places that runs lack or have too many, those before the first
// aside.
Expr Runs(const std::vector<Expr>& conditions, const RunLimits& limits);

// Whether f[i] == j just where g[j] == i, counting from 0. So both are permutations.
Expr Inverse(const std::vector<Expr>& f, const std::vector<Expr>& g);
// Whether no two rows are equal. Both are missed by the number to change.
Expr AllDifferentRows(const std::vector<std::vector<Expr>>& rows);
// Whether no two items are equal, but for those that take a free value.
Expr AllDifferentExcept(const std::vector<Expr>& items, std::vector<Value> free);

// For each group from 0, the total size of the items that choose it.
std::vector<Expr> Loads(const std::vector<Expr>& choices, const std::vector<Expr>& sizes,
                        int groups);
// Whether each item is in a bin, and no bin holds more than its capacity.
Expr BinPacking(const std::vector<Expr>& choices, const std::vector<Expr>& sizes,
                const std::vector<Expr>& capacities);

// The times [begin, end) at which nothing runs. Those of one list must not overlap.
struct Break {
  Value begin = 0;
  Value end = 0;
};
// The tasks, and one that takes all the capacity for each break.
std::vector<Task> WithBreaks(std::vector<Task> tasks, const std::vector<Break>& breaks,
                             const Expr& capacity = 1);
// A task that stops for the breaks, and ends once it has had `work` units of other time.
Task Pausing(const Expr& start, const Expr& work, const std::vector<Break>& breaks);
// A task over [start, end).
Task Spanning(const Expr& start, const Expr& end);
// One job, as a task for each machine. The k-th takes durations[k], and is present if choice == k.
std::vector<Task> Alternatives(const Expr& start, const std::vector<Expr>& durations,
                               const Expr& choice);
// Whether any task b that runs after a task a starts at least setup[a][b] after that ends.
Expr NoOverlapWithSetups(const std::vector<Task>& tasks, const Matrix& setup);
// Whether the tasks lie within the listed times, and demand at most capacities[t] at each.
Expr CumulativeByTime(std::vector<Task> tasks, const std::vector<Value>& capacities);

// Vehicles that leave place 0, the depot, and between them visit each other place once. They form
// one tour, on the places and then a copy of the depot for each vehicle after the first.
class Routes {
 public:
  // Adds the successors and their rule.
  static absl::StatusOr<Routes> Add(Model& model, int places, int vehicles,
                                    const std::string& name = "next");

  // Each node's successor.
  const std::vector<Var>& next() const { return next_; }
  // The sum of distance[a][b] over the legs. A vehicle that stays at the depot adds nothing.
  Expr Length(const Matrix& distance) const;
  // Adds a load or a time: a variable for its value on arrival at each node, within that place's
  // limits. A leg from a to b raises it by at least change[a], or change[a][b]. It leaves the depot
  // at the lower limit there. One limit serves for all places.
  absl::StatusOr<std::vector<Var>> AddQuantity(Model& model, const std::string& name,
                                               const Matrix& change,
                                               const std::vector<Interval>& limits) const;
  // For each vehicle, the places that it visits, in order.
  std::vector<std::vector<int>> In(const Solution& solution) const;

 private:
  Routes(int places, std::vector<Var> next) : places_(places), next_(std::move(next)) {}
  int PlaceOf(int node) const { return node < places_ ? node : 0; }
  Expr Leg(const Matrix& matrix, int node) const;

  int places_;
  std::vector<Var> next_;
};

}  // namespace trailbound::ex

#endif  // TRAILBOUND_PATTERNS_H_
