// More than one solution: the best few, all that differ on chosen variables, or a Pareto front.
//
// The options' limits are for all the searches together.
#ifndef TRAILBOUND_SOLUTIONS_H_
#define TRAILBOUND_SOLUTIONS_H_

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "trailbound/model.h"
#include "trailbound/options.h"
#include "trailbound/solve.h"

namespace trailbound {

namespace api {
class Lister;
}  // namespace api

// When two solutions count as different.
struct Variety {
  std::optional<std::vector<Var>> over;  // The variables that count; by default, all.
  int distance = 1;                      // At least so many of them differ.
};

// Up to `count` results, each with the best solution that differs from all before it. One is
// kOptimal if that was proved. If a limit cuts the list short, it ends with a kUnknown one.
absl::StatusOr<std::vector<Result>> BestSolutions(const Model& model, int count,
                                                  const Variety& variety = {},
                                                  const Options& options = {});

// A result for each trade-off between two objectives that no solution beats in both, from the best
// in the first to the best in the second. An objective is the sum of the expressions of that name,
// and the model's other costs break ties. If a limit cuts the list short, it ends with a kUnknown
// one, and a point is proved only if it is kOptimal.
absl::StatusOr<std::vector<Result>> ParetoFront(const Model& model, std::string_view first,
                                                std::string_view second,
                                                const Options& options = {});

// Gives solutions better than `options.upper_bound` on demand, in any order, each different from
// all before it. It searches only within Next(), and keeps the chosen values of all that it gave.
class SolutionIterator {
 public:
  // It keeps a copy of the model. The options take no start and no `on_solution`.
  static absl::StatusOr<SolutionIterator> Create(const Model& model, const Variety& variety = {},
                                                 const Options& options = {});
  SolutionIterator(SolutionIterator&&) noexcept;
  SolutionIterator& operator=(SolutionIterator&&) noexcept;
  ~SolutionIterator();

  // Nothing once there is no other, or a limit is reached.
  absl::StatusOr<std::optional<Solution>> Next();
  // The solutions that are found and not yet given, for which Next() need not search.
  int num_ready() const;
  // Whether it is proved that there is no other.
  bool complete() const;

 private:
  explicit SolutionIterator(std::unique_ptr<api::Lister> lister);
  std::unique_ptr<api::Lister> lister_;
};

}  // namespace trailbound

#endif  // TRAILBOUND_SOLUTIONS_H_
