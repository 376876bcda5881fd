// Solving a model. Calls share nothing, so any number may run at once.
//
// A limit, a cancel and an infeasible model are answers. An error means misuse, or no memory.
#ifndef TRAILBOUND_SOLVE_H_
#define TRAILBOUND_SOLVE_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "trailbound/cost.h"
#include "trailbound/model.h"
#include "trailbound/options.h"

namespace trailbound {

// How a solve ended.
enum class Outcome {
  kOptimal,     // No solution is better than the one returned.
  kInfeasible,  // There is no solution, or none better than the upper bound.
  kFeasible,    // Stopped early, with a solution.
  kUnknown,     // Stopped early, without one.
};

// "optimal", "infeasible", "feasible" or "unknown".
std::string_view ToString(Outcome outcome);

// An assignment that is no solution.
struct Violation {
  std::vector<Value> values;  // One for each variable.
  std::vector<int> broken;    // The numbers of the functions that forbid it.
};

// One count of what a solve did. The names are for research, and any release may change them.
struct Statistic {
  std::string group;    // "methods" or "propagators".
  std::string name;     // Of the method, or of the kind of propagator.
  std::string counter;  // Such as "work" or "solutions"; "calls" or "failures".
  int64_t value = 0;
};

// Why a solve took a method, or left it out. The names are those of the statistics.
struct MethodChoice {
  std::string method;
  bool is_taken = false;
  std::string why;  // For people.
};

// Some places in Options::assumptions, ascending. It reads like a std::vector<int>. Finding them
// may take longer than the solve did, so that waits for the first read, on any thread.
class Core {
 public:
  using value_type = int;
  using const_iterator = std::vector<int>::const_iterator;

  Core() = default;
  // The library's own.
  explicit Core(std::function<std::vector<int>()> find);

  const std::vector<int>& places() const;
  // NOLINTNEXTLINE(google-explicit-constructor): it stands for one.
  operator const std::vector<int>&() const { return places(); }
  const_iterator begin() const { return places().begin(); }
  const_iterator end() const { return places().end(); }
  size_t size() const { return places().size(); }
  bool empty() const { return places().empty(); }
  int operator[](size_t index) const { return places()[index]; }
  bool operator==(const std::vector<int>& other) const { return places() == other; }

 private:
  struct Lazy;
  std::shared_ptr<Lazy> lazy_;
};

// The end of a solve.
struct Result {
  Outcome outcome = Outcome::kUnknown;
  std::optional<Solution> solution;  // The best one found.
  Cost bound;                        // No solution is better.
  int64_t nodes = 0;
  int64_t backtracks = 0;
  double seconds = 0;
  absl::Status checkpoint;  // Why the checkpoint could not be saved at the end, if so.
  int64_t work = 0;         // Counted steps, which do not depend on the machine.
  // With no solution, the assignment that came closest, if the search kept one.
  std::optional<Violation> least_violated = std::nullopt;
  std::vector<Statistic> statistics = {};
  std::vector<std::string> warnings = {};  // Such as that memory ran short.
  // When Solve() ends kInfeasible: assumptions that are enough for that. It is minimal unless that
  // would take far longer than the solve did, or more than the solve left of its limits.
  Core core = {};
  // How Solve()'s cost and bound moved, thinned to a few thousand points.
  std::vector<Progress> history = {};
  // In the order made. A method may be taken on one independent part and left out on another.
  std::vector<MethodChoice> choices = {};
};

// Finds and proves the optimum, or as much as the limits allow.
absl::StatusOr<Result> Solve(const Model& model, const Options& options = {});

// Hands `options.on_solution` every solution better than `options.upper_bound`, once each. The list
// is whole when the outcome is kOptimal or kInfeasible.
absl::StatusOr<Result> Enumerate(const Model& model, const Options& options);

// Propagates at the root and stops, for the bound.
absl::StatusOr<Result> RootBound(const Model& model, const Options& options = {});

// A model with its costs moved so that as much as possible is one constant.
struct OsacResult {
  // The same variables, and the same solutions at `scale` times their cost. Its functions are
  // others, and the scale makes room for fractions of a cost. Expressions' helpers become
  // variables.
  Model model;
  int64_t scale = 1;
  Result root;  // Its bound is that constant, in the first model's units.
};

// Optimal soft arc consistency, on the model's tables. Other functions are only scaled. Of the
// options, it follows the time limit and the cancel flag; stopped early, the constant is lower.
absl::StatusOr<OsacResult> ApplyOsac(const Model& model, const Options& options = {});

// Why a model is infeasible: the numbers of functions that admit no solution together, but do
// without any one of them. The assumptions count, and so does `options.upper_bound`, with each
// function left out at its best.
// Fails with kFailedPrecondition if there is a solution, and kDeadlineExceeded if stopped early.
absl::StatusOr<std::vector<int>> FindConflict(const Model& model, const Options& options = {});

// What the functions and expressions of one name become for the exact methods.
struct RuleReport {
  // All its functions of one kind.
  struct Part {
    std::string kind;  // As in FunctionInfo.
    int64_t count = 0;
    int64_t size = 0;  // Their tuples, terms, arcs or arguments.
  };

  std::string name;
  int64_t stated = 0;   // How many of the model's functions it covers.
  int64_t helpers = 0;  // The variables that it adds.
  std::vector<Part> parts;
};

// One report for each name, the largest first. Each name is flattened alone, so what two share
// counts in both. Where there are over 40 names, those that differ only from their first digit or
// bracket on are one, which ends in "*", and any beyond 40 of those are "*".
// Of the options, it follows the time limit and the cancel flag, and then fails with
// kDeadlineExceeded.
absl::StatusOr<std::vector<RuleReport>> ReportRules(const Model& model,
                                                    const Options& options = {});

// The library's version, as "major.minor.patch".
std::string_view Version();

}  // namespace trailbound

#endif  // TRAILBOUND_SOLVE_H_
