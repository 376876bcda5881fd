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
  LocalSearch(const Context& context, const Patterns& patterns)
      : context_(context),
        patterns_(patterns),
        network_(FindTaskNetwork(context.problem, patterns.linear, context.meter)) {
    if (network_.has_value() && Param<"method.critical_path">(context.meter))
      tabu_ = MakeCriticalPathSearch(context, *network_);
  }

  // The tabu search knows no deadlines, so annealing stands in while that has found nothing.
  bool Run(int64_t work) override {
    if (tabu_ != nullptr &&
        !tabu_->Run(context_.incumbent.has_solution() ? work : std::min(work / 2, kFirstTurn)))
      tabu_.reset();
    if (tabu_ != nullptr && context_.incumbent.has_solution()) return true;
    if (annealing_ == nullptr)
      annealing_ = MakeAnnealing(context_, patterns_, network_ ? &*network_ : nullptr);
    return annealing_->Run(work);
  }

 private:
  static constexpr int64_t kFirstTurn = 5'000'000;

  const Context context_;
  const Patterns& patterns_;
  std::optional<TaskNetwork> network_;
  std::unique_ptr<Method> tabu_;
  std::unique_ptr<Method> annealing_;
};

}  // namespace

std::unique_ptr<Method> MakeLocalSearch(const Context& context, const Patterns& patterns) {
  const auto is_empty = [](const Variable& variable) { return variable.size == 0; };
  if (context.meter.Stopped() || std::ranges::any_of(context.problem.variables, is_empty))
    return nullptr;
  return std::make_unique<LocalSearch>(context, patterns);
}

}  // namespace trailbound::internal
