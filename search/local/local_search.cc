#include "search/local/local_search.h"

#include <algorithm>
#include <optional>

#include "model/structure/task_network.h"
#include "search/local/annealing.h"
#include "search/local/critical_path.h"
#include "search/local/tuning.h"

namespace trailbound::internal {
namespace {

class LocalSearch final : public Method {
 public:
  LocalSearch(const Task& task, const Patterns& patterns)
      : task_(task),
        patterns_(patterns),
        network_(FindTaskNetwork(task.problem, patterns.tallies, task.meter)) {
    if (network_.has_value() && Param<"method.critical_path">(task.meter))
      tabu_ = MakeCriticalPathSearch(task, *network_);
  }

  // The tabu search knows no deadlines, so annealing stands in while that has found nothing.
  bool Run(int64_t work) override {
    if (tabu_ != nullptr &&
        !tabu_->Run(task_.incumbent.has_solution() ? work : std::min(work / 2, kFirstTurn)))
      tabu_.reset();
    if (tabu_ != nullptr && task_.incumbent.has_solution()) return true;
    if (annealing_ == nullptr)
      annealing_ = MakeAnnealing(task_, patterns_, network_ ? &*network_ : nullptr);
    return annealing_->Run(work);
  }

 private:
  static constexpr int64_t kFirstTurn = 5'000'000;

  const Task task_;
  const Patterns& patterns_;
  std::optional<TaskNetwork> network_;
  std::unique_ptr<Method> tabu_;
  std::unique_ptr<Method> annealing_;
};

}  // namespace

std::unique_ptr<Method> MakeLocalSearch(const Task& task, const Patterns& patterns) {
  const auto is_empty = [](const Variable& variable) { return variable.size == 0; };
  if (task.meter.Stopped() || std::ranges::any_of(task.problem.variables, is_empty)) return nullptr;
  return std::make_unique<LocalSearch>(task, patterns);
}

}  // namespace trailbound::internal
