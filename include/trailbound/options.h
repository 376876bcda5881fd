// What a caller may choose about one solve, and what it is told meanwhile.
//
// "Better" means cheaper, or larger when the model maximises.
#ifndef TRAILBOUND_OPTIONS_H_
#define TRAILBOUND_OPTIONS_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "trailbound/abseil.h"
#include "trailbound/cost.h"
#include "trailbound/variable.h"

namespace trailbound {

class Model;

// The soft local consistency kept at each node, weakest first.
enum class Consistency {
  kAuto,               // Chosen from the network.
  kNode,               // NC*.
  kZeroInverse,        // ∅IC.
  kStrongZeroInverse,  // Strong ∅IC.
  kArc,                // GAC*.
  kFullDirectional,    // FDGAC*.
  kExistential,        // Weak EDGAC*.
};

// How linear programming is used.
enum class LpMode {
  kAuto,     // Chosen from what it gains.
  kOff,      // Not at all.
  kDual,     // One warm dual simplex a node.
  kRelaxed,  // The consistency is enforced with LP relaxations.
  kExact,    // The consistency is enforced with integer programs.
};

// How much goes into one LP.
enum class Conjoin {
  kAuto,     // Chosen from the network.
  kNone,     // An LP for each global function.
  kGlobals,  // One LP for all the global functions.
  kAll,      // One LP for the whole network.
  kBlocks,   // A dynamic program for each block of functions on one scope, joined by an LP.
};

// The search.
enum class Search {
  kAuto,        // Chosen from the network.
  kBestFirst,   // Hybrid best-first.
  kDepthFirst,  // Depth-first.
  kPlain,       // Depth-first in the model's order, least unary cost first, no preprocessing.
  kPlainDom,    // The same, smallest domain first.
  kLns,         // Large neighbourhood search.
  kLocal,       // Local search alone: good solutions soon, and seldom a proof.
  kLearning,    // Search that learns clauses from its failures.
};

// The widest vector instructions that may be used, if the processor has them. Answers are the same.
enum class Kernel {
  kAuto,      // The widest that it has.
  kPortable,  // None.
  kAvx2,      // AVX2.
  kAvx512,    // AVX-512.
};

// An assignment that nothing forbids.
struct Solution {
  std::vector<Value> values;  // One for each variable.
  Cost cost;
  // The library's own: how it knows the model's variables.
  std::shared_ptr<const std::vector<uint64_t>> origins = nullptr;

  // The value of a variable of the model. For any other, it throws std::out_of_range.
  Value operator[](Var x) const;
};

// Where a solve stands.
struct Progress {
  std::optional<Cost> cost;  // Of the best solution so far.
  Cost bound;                // No solution is better.
  int64_t nodes = 0;
  int64_t backtracks = 0;
  double seconds = 0;
};

// A node of the search, as a branching rule sees it. It is valid during that call only.
class Node {
 public:
  // No solution below this node is better.
  virtual Cost Bound() const = 0;
  // The values left, in the model's order.
  virtual absl::StatusOr<std::vector<Value>> Domain(Var x) const = 0;
  // Every solution below this node with that value is at least this much worse than Bound().
  virtual absl::StatusOr<Cost> UnaryCost(Var x, Value value) const = 0;

 protected:
  ~Node() = default;
};

// The defaults prove the optimum on one thread, with no limit.
struct Options {
  Consistency consistency = Consistency::kAuto;
  LpMode lp = LpMode::kAuto;
  Conjoin conjoin = Conjoin::kAuto;
  bool osac = false;  // Apply optimal soft arc consistency at the root.
  Search search = Search::kAuto;
  Kernel kernel = Kernel::kAuto;

  std::optional<Cost> upper_bound;          // Only strictly better solutions are sought.
  std::optional<std::vector<Value>> start;  // A first solution. If forbidden, it is repaired.
  std::vector<Var> dac_order;  // For directional consistency: empty, or every variable once.
  uint64_t seed = 0;
  // Solve() searches on so many, unless `branch` is set. Callbacks may then come on any of them.
  int threads = 1;
  // A file that Solve() resumes from if it exists, and saves to at intervals and at its end.
  std::string checkpoint;

  double time_limit = std::numeric_limits<double>::infinity();  // Seconds.
  int64_t node_limit = std::numeric_limits<int64_t>::max();
  // Bytes. Near it, the search turns to depth-first.
  int64_t memory_limit = std::numeric_limits<int64_t>::max();
  // The solve returns soon after this is set: by a callback, another thread or a signal handler.
  const std::atomic<bool>* cancel = nullptr;

  // Callbacks may be empty, and no two calls overlap. If one throws, the solve returns an error.
  std::function<void(const Solution&, const Progress&)> on_solution;  // Each better solution.
  std::function<void(const Progress&)> on_bound;                      // Each better bound.
  std::function<void(const Progress&)> on_tick;                       // About ten times a second.
  std::function<void(std::string_view)> on_note;                      // What kAuto chose, and why.

  // The user's own branching. It names a value of a variable that has several left: the search
  // tries that value, and then the others. Where it returns nothing, the search chooses. With a
  // rule, the model is searched as written, with no preprocessing.
  std::function<std::optional<Literal>(const Node&)> branch;

  // In place of `start`: values for some variables, which the search completes and repairs.
  std::vector<Literal> partial_start = {};
  // Counted steps, as in Result::work. On one thread, or if `repeatable`, a run that this stops
  // can be repeated exactly.
  int64_t work_limit = std::numeric_limits<int64_t>::max();
  // Solve() stops once the best cost is within `absolute_gap` of the bound, or within `gap` times
  // its own size. The outcome is then kFeasible, unless the two have met.
  double gap = 0;
  Cost absolute_gap = 0;
  // For experiments: see ListParameters().
  std::map<std::string, double> parameters = {};
  // Several threads give the same search every time, as one does, at some cost in speed.
  bool repeatable = false;
  // Only solutions that meet all of these count. If there is none, see Result::core.
  std::vector<Condition> assumptions = {};
  // Solve() also stops at a solution that is at least as good as `target`, or once its best has
  // stood for `stall_limit` seconds.
  std::optional<Cost> target = std::nullopt;
  double stall_limit = std::numeric_limits<double>::infinity();

  // A host's own parts in Solve(). With several threads, these two may overlap the other callbacks.
  //
  // Is asked at the start, and about a hundred times a second, for an assignment: a move from the
  // best solution, or what another thread has found. One that is no better solution is ignored.
  std::function<std::optional<std::vector<Value>>(const std::optional<Solution>& best)> offer = {};
  // Names the variables that may change in the best solution. That part is then solved, for up to
  // a quarter of the work in all.
  std::function<std::vector<Var>(const Solution& best)> neighbourhood = {};
  // Sees each better solution before `on_solution` does. To reject it, add to the model what
  // forbids it or makes it worse. That model is the solve's own copy, on which the search then
  // starts again.
  std::function<void(const Solution& found, Model& model)> check = {};
};

// An option that can be set from text, as the command line, C and Python do.
struct OptionInfo {
  std::string_view name;      // "time-limit"
  std::string_view argument;  // "SECONDS", or the choices; empty for a switch.
  std::string_view help;
};

// Every option that SetOption knows.
std::vector<OptionInfo> ListOptions();

// Sets one option from text, such as ("lp", "off"). A switch takes "true" or "false".
absl::Status SetOption(Options& options, std::string_view name, std::string_view value);

// A tuning constant, or a switch for one method, which is 0 or 1.
struct ParameterInfo {
  std::string name;
  double default_value = 0;
  double low = 0;
  double high = 0;
  std::string help;
};

// What Options::parameters and the option ("set", "NAME=VALUE") can change. These are for
// experiments: any release may rename or drop them, and none changes what the optimum is.
std::vector<ParameterInfo> ListParameters();

}  // namespace trailbound

#endif  // TRAILBOUND_OPTIONS_H_
