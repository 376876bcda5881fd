#include "propagators/learning/integer/circuit.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/learning/constraint.h"
#include "propagators/learning/integer/linear.h"
#include "trail/reversible.h"

namespace trailbound::internal::learning {
namespace {

class SingleCycle final : public Constraint {
 public:
  // The arcs are in order.
  SingleCycle(int num_nodes, std::vector<CircuitArc> arcs, Literal condition)
      : arcs_(std::move(arcs)),
        condition_(condition),
        leaving_(num_nodes, kNone),
        entering_(num_nodes, kNone),
        path_of_(num_nodes) {
    for (int node = 0; node < num_nodes; ++node) loops_.push_back(Between(node, node));
  }

  const char* kind() const override { return "learning.circuit"; }
  Speed speed() const override { return kSlow; }

  void Attach(Solver& solver) override {
    solver.Watch(condition_.view, *this, kNone);
    for (int i = 0; i < std::ssize(arcs_); ++i) {
      const CircuitArc& arc = arcs_[i];
      if (arc.from == arc.to) {
        solver.Watch(-arc.chosen.view, *this, kNone);
      } else if (solver.bounds().IsTrue(arc.chosen)) {
        Notify(solver, i, 1);
      } else {
        solver.Watch(arc.chosen.view, *this, i);
      }
    }
  }

  bool Notify(Solver& solver, int tag, int64_t) override {
    if (tag == kNone) return true;
    leaving_.Set(solver.trail(), arcs_[tag].from, tag);
    entering_.Set(solver.trail(), arcs_[tag].to, tag);
    return true;
  }

  // The paths first. What is left over is on cycles.
  bool Propagate(Solver& solver) override {
    if (!solver.bounds().IsTrue(condition_)) return true;
    const int n = static_cast<int>(path_of_.size());
    solver.meter().Charge(15 * n);
    std::ranges::fill(path_of_, kNone);
    for (const bool cycles : {false, true}) {
      for (int first = 0; first < n; ++first) {
        if (leaving_[first] == kNone || path_of_[first] != kNone) continue;
        if ((cycles || entering_[first] == kNone) && !Follow(solver.bounds(), first)) return false;
      }
    }
    return true;
  }

 private:
  static constexpr int kNone = -1;

  Literal Between(int from, int to) const {
    const auto ends = [](const CircuitArc& arc) { return std::pair(arc.from, arc.to); };
    const auto found = std::ranges::lower_bound(arcs_, std::pair(from, to), {}, ends);
    return found != arcs_.end() && ends(*found) == std::pair(from, to) ? found->chosen : kFalse;
  }

  // A cycle leaves out every other node, and a path may not close while another must be visited.
  bool Follow(Bounds& bounds, int first) {
    reason_.assign(1, condition_);
    int last = first;
    for (; path_of_[last] != first; last = arcs_[leaving_[last]].to) {
      path_of_[last] = first;
      if (leaving_[last] == kNone) break;
      reason_.push_back(arcs_[leaving_[last]].chosen);
    }
    const bool closed = leaving_[last] != kNone;
    for (int node = 0; node < std::ssize(loops_); ++node) {
      if (path_of_[node] == first) continue;
      if (closed && !bounds.Set(loops_[node], reason_)) return false;
      if (closed || !bounds.IsFalse(loops_[node])) continue;
      reason_.push_back(~loops_[node]);
      return bounds.Set(~Between(last, first), reason_);
    }
    return true;
  }

  std::vector<CircuitArc> arcs_;
  Literal condition_;
  // By node.
  std::vector<Literal> loops_;
  ReversibleArray<int32_t> leaving_;
  ReversibleArray<int32_t> entering_;
  std::vector<int> path_of_;
  std::vector<Literal> reason_;
};

}  // namespace

void AddCircuit(Solver& solver, int num_nodes, std::vector<CircuitArc> arcs, Literal condition) {
  std::vector<LinearSum> entering(num_nodes);
  for (const CircuitArc& arc : arcs) entering[arc.to].Add(arc.chosen, 1);
  for (const LinearSum& sum : entering) AddEqual(solver, sum, 1, condition);
  std::ranges::sort(arcs, {}, [](const CircuitArc& arc) { return std::pair(arc.from, arc.to); });
  solver.Add(std::make_unique<SingleCycle>(num_nodes, std::move(arcs), condition));
}

}  // namespace trailbound::internal::learning
