#include "search/time_indexed/time_indexed.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "base/check.h"
#include "base/work_rates.h"
#include "search/saving/resumable.h"
#include "search/time_indexed/find_machines.h"
#include "search/time_indexed/sublimation.h"
#include "search/time_indexed/tuning.h"

namespace trailbound::internal {
namespace {

class TimeIndexedSearch final : public Method, public Resumable {
 public:
  explicit TimeIndexedSearch(Context context) : context_(std::move(context)) {
    SetUp(context_.incumbent.cost());
  }

  size_t num_machines() const { return solvers_.size(); }

  std::string Save() override {
    constexpr int kCopies = 4;  // Of the graphs, on their way to the file.
    int64_t bytes = 0;
    for (const auto& solver : solvers_) bytes += solver->bytes();
    if (kCopies * bytes > context_.meter.MemoryRoom()) return "";
    Wire wire;
    wire(upper_bound_);
    Transfer(wire);
    return std::move(wire.output());
  }

  // The machines depend on the cost under which they were found.
  void Restore(std::string_view record) override {
    Wire wire(record);
    Cost upper_bound = 0;
    wire(upper_bound);
    if (upper_bound < upper_bound_) return;
    if (upper_bound > upper_bound_) SetUp(upper_bound);
    if (!Transfer(wire)) return SetUp(context_.incumbent.cost());
    TB_CHECK(wire.ReadAll());
  }

  bool Run(int64_t work) override {
    Meter& meter = context_.meter;
    const int64_t before = meter.work();
    while (meter.work() - before < work && !meter.Stopped() && !context_.incumbent.closed()) {
      const bool is_done = std::ranges::all_of(solvers_, &Sublimation::done);
      if (!is_done) Step(turn_++ % solvers_.size());
      context_.incumbent.RaiseBound(Bound());
      if (is_done) return false;
    }
    return true;
  }

  double Merit() const override {
    return relaxation_.is_whole ? Param<"time_indexed.whole_merit">(context_.meter) : 1;
  }

 private:
  void SetUp(Cost upper_bound) {
    solvers_.clear();
    upper_bound_ = upper_bound;
    relaxation_ = FindMachines(context_.problem, upper_bound, context_.meter);
    const int64_t bytes = std::min(Param<"time_indexed.graph_kilobytes">(context_.meter) << 10,
                                   context_.memory_limit / 4);
    for (const FoundMachine& found : relaxation_.machines) {
      solvers_.push_back(std::make_unique<Sublimation>(found.machine, context_.meter,
                                                       bytes / std::ssize(relaxation_.machines)));
    }
  }

  // False if the record is of other machines.
  bool Transfer(Wire& wire) {
    RecordDigest digest;
    for (const FoundMachine& found : relaxation_.machines) {
      const OneMachine& machine = found.machine;
      digest.Add(machine.scale());
      digest.Add(found.unit);
      for (int task = 0; task < machine.num_tasks(); ++task) {
        digest.Add(machine.duration(task));
        for (int t = 0; t < machine.horizon(); ++t) digest.Add(machine.cost(task, t));
      }
    }
    if (!digest.Pass(wire)) return false;
    for (const auto& solver : solvers_) solver->Transfer(wire);
    return true;
  }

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
      for (size_t task = 0; task < starts.size(); ++task) {
        values[found.variables[task]] = found.values[task][starts[task]];
      }
    }
    context_.meter.Charge(rates::kOfferSolution(context_.problem.functions.size()));
    context_.incumbent.Offer(values);
  }

  const Context context_;
  Cost upper_bound_ = 0;  // Under which the machines were found.
  MachineRelaxation relaxation_;
  std::vector<std::unique_ptr<Sublimation>> solvers_;
  size_t turn_ = 0;
};

}  // namespace

std::unique_ptr<Method> MakeTimeIndexedSearch(const Context& context) {
  auto search = std::make_unique<TimeIndexedSearch>(context);
  if (search->num_machines() == 0) return nullptr;
  context.note("shortest paths through time bound " + std::to_string(search->num_machines()) +
               " of the machines");
  return search;
}

}  // namespace trailbound::internal
