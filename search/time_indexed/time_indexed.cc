#include "search/time_indexed/time_indexed.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "base/work_rates.h"
#include "search/time_indexed/find_machines.h"
#include "search/time_indexed/sublimation.h"
#include "search/time_indexed/tuning.h"

namespace trailbound::internal {
namespace {

class TimeIndexedSearch final : public Method {
 public:
  TimeIndexedSearch(Context context, MachineRelaxation relaxation)
      : context_(std::move(context)), relaxation_(std::move(relaxation)) {
    const int64_t bytes = std::min(Param<"time_indexed.graph_kilobytes">(context_.meter) << 10,
                                   context_.memory_limit / 4);
    const auto count = static_cast<int64_t>(relaxation_.machines.size());
    for (const FoundMachine& found : relaxation_.machines) {
      solvers_.push_back(
          std::make_unique<Sublimation>(found.machine, context_.meter, bytes / count));
    }
  }

  bool Run(int64_t work) override {
    Meter& meter = context_.meter;
    const int64_t before = meter.work();
    while (meter.work() - before < work && !meter.Stopped() && !context_.incumbent.closed()) {
      if (std::ranges::all_of(solvers_, &Sublimation::done)) return false;
      Step(turn_++ % solvers_.size());
      context_.incumbent.RaiseBound(Bound());
    }
    return true;
  }

  double Merit() const override {
    return relaxation_.is_whole ? Param<"time_indexed.whole_merit">(context_.meter) : 1;
  }

 private:
  Cost Share(size_t m) const {
    const FoundMachine& found = relaxation_.machines[m];
    const Cost bound = solvers_[m]->bound();
    return bound >= found.machine.top() ? kForbidden : SaturatingMultiply(found.unit, bound);
  }

  Cost Sum() const {
    Cost sum = relaxation_.constant;
    for (size_t m = 0; m < solvers_.size(); ++m) sum = SaturatingAdd(sum, Share(m));
    return sum;
  }

  Cost Bound() const {
    return (Sum() + context_.granularity - 1) / context_.granularity * context_.granularity;
  }

  void Step(size_t m) {
    Sublimation& solver = *solvers_[m];
    // The most that this machine can cost in a better solution.
    const Cost best_total =
        (context_.incumbent.cost() - 1) / context_.granularity * context_.granularity;
    const Cost most = std::max<Cost>(best_total - (Sum() - Share(m)), 0);
    solver.Cut(most / relaxation_.machines[m].unit + 1);
    if (solver.done()) return;
    const Cost before = solver.schedule().cost;
    solver.Step();
    if (solver.schedule().cost < before) OfferSchedules();
  }

  // What no schedule covers is taken from the best solution, or else at its cheapest.
  void OfferSchedules() {
    Assignment values = relaxation_.cheapest;
    if (!relaxation_.is_whole) values = context_.incumbent.solution().value_or(values);
    for (size_t m = 0; m < solvers_.size(); ++m) {
      const FoundMachine& found = relaxation_.machines[m];
      const std::vector<int>& starts = solvers_[m]->schedule().starts;
      for (size_t context = 0; context < starts.size(); ++context) {
        values[found.variables[context]] = found.values[context][starts[context]];
      }
    }
    context_.meter.Charge(rates::kOfferSolution(context_.problem.functions.size()));
    context_.incumbent.Offer(values);
  }

  const Context context_;
  const MachineRelaxation relaxation_;
  std::vector<std::unique_ptr<Sublimation>> solvers_;
  size_t turn_ = 0;
};

}  // namespace

std::unique_ptr<Method> MakeTimeIndexedSearch(const Context& context) {
  MachineRelaxation relaxation =
      FindMachines(context.problem, context.incumbent.cost(), context.meter);
  if (relaxation.machines.empty()) return nullptr;
  context.note("shortest paths through time bound " + std::to_string(relaxation.machines.size()) +
               " of the machines");
  return std::make_unique<TimeIndexedSearch>(context, std::move(relaxation));
}

}  // namespace trailbound::internal
