#include "lp/cuts/cycles.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <set>
#include <utility>

#include "lp/work_rates.h"

namespace trailbound::internal {
namespace {

constexpr double kLengthOfStep = 1e-4;  // Of two cycles that are as violated, the shorter wins.
constexpr double kLongestCycle = 0.99;
constexpr int kFirstReach = 40;

// Shortest paths on two copies of the graph. An edge stays in its copy at the length of its
// disagreement, or crosses over at 1 less that. Paths from one node to both copies of a variable
// close a walk with an odd number of crossings, which is violated if it is shorter than 1.
class OddCycleSearch {
 public:
  OddCycleSearch(const LinearProgram& program, std::span<const double> values, Meter& meter)
      : program_(program),
        values_(values),
        meter_(meter),
        arcs_(program.num_variables()),
        labels_(2 * arcs_.size()) {
    for (int e = 0; e < program.disagreements.size(); ++e) {
      const auto [x, y, column] = program.disagreements[e];
      const double value = column >= 0 && values[column] > 0 ? std::min(values[column], 1.0) : 0;
      arcs_[x].push_back({y, e, value});
      arcs_[y].push_back({x, e, value});
    }
  }

  // Twice each edge, plus 1 if it crosses, in order. Settles at most `reach` nodes.
  std::vector<int> From(VarId source, int reach) {
    for (const int node : reached_) labels_[node] = {};
    reached_.clear();
    heap_.clear();
    Reach(2 * source, {.distance = 0});
    double shortest = kLongestCycle;
    int meeting = -1;
    while (!heap_.empty() && reach > 0) {
      std::ranges::pop_heap(heap_, std::greater<>());
      const auto [distance, node] = heap_.back();
      heap_.pop_back();
      if (2 * distance >= shortest) break;
      if (distance > labels_[node].distance) continue;
      --reach;
      meter_.Charge(rates::kSettleVertex(2 * arcs_[node / 2].size()));
      for (const Arc& arc : arcs_[node / 2]) {
        for (const int crosses : {0, 1}) {
          const int to = 2 * arc.to + ((node & 1) ^ crosses);
          const double far = distance + kLengthOfStep + (crosses != 0 ? 1 - arc.value : arc.value);
          if (far >= std::min(shortest, labels_[to].distance)) continue;
          Reach(to, {far, node, 2 * arc.edge + crosses});
          if (far + labels_[to ^ 1].distance >= shortest) continue;
          shortest = far + labels_[to ^ 1].distance;
          meeting = to;
        }
      }
    }
    return meeting < 0 ? std::vector<int>() : Close(meeting);
  }

  std::optional<Cut> CutOf(const std::vector<int>& steps) const {
    Cut cut = {.high = -1, .lasts = true};
    for (const int step : steps) {
      const int column = program_.disagreements[step / 2].column;
      cut.high += step & 1;
      if (column >= 0) cut.terms.push_back({column, (step & 1) != 0 ? 1 : -1});
    }
    if (!Measure(cut, values_)) return std::nullopt;
    return cut;
  }

 private:
  struct Arc {
    VarId to;
    int edge;
    double value;
  };
  struct Label {
    double distance = 1;
    int parent = -1;
    int step = -1;
  };

  void Reach(int node, Label label) {
    labels_[node] = label;
    reached_.push_back(node);
    heap_.emplace_back(label.distance, node);
    std::ranges::push_heap(heap_, std::greater<>());
  }

  // A step that both paths take cancels out, and what is left is still closed and odd.
  std::vector<int> Close(int meeting) const {
    std::vector<int> walk;
    for (const int end : {meeting, meeting ^ 1}) {
      for (int node = end; labels_[node].parent >= 0; node = labels_[node].parent) {
        walk.push_back(labels_[node].step);
      }
    }
    std::ranges::sort(walk);
    std::vector<int> steps;
    for (const int step : walk) {
      !steps.empty() && steps.back() == step ? steps.pop_back() : steps.push_back(step);
    }
    return steps;
  }

  const LinearProgram& program_;
  std::span<const double> values_;
  Meter& meter_;
  std::vector<std::vector<Arc>> arcs_;
  std::vector<Label> labels_;  // By node: twice its variable, plus its copy.
  std::vector<int> reached_;
  std::vector<std::pair<double, int>> heap_;
};

}  // namespace

std::vector<Cut> SeparateCycles(const LinearProgram& program, std::span<const double> values,
                                Meter& meter) {
  std::vector<Cut> cuts;
  if (program.disagreements.empty()) return cuts;
  OddCycleSearch search(program, values, meter);
  std::vector<VarId> sources;
  // The rows tie an edge to its ends, so a violated cycle has no variable that is whole.
  for (VarId x = 0; x < program.num_variables(); ++x) {
    const double value = values[program.Indicator(x, 0)];
    if (program.size(x) == 2 && value > 1e-4 && value < 1 - 1e-4) sources.push_back(x);
  }
  std::set<std::vector<int>> found;
  for (int reach = kFirstReach; 20 * cuts.size() < sources.size(); reach *= 8) {
    for (const VarId x : sources) {
      if (meter.Stopped()) return cuts;
      const auto [steps, is_new] = found.insert(search.From(x, reach));
      if (!is_new || steps->empty()) continue;
      if (std::optional<Cut> cut = search.CutOf(*steps)) cuts.push_back(*std::move(cut));
    }
    if (reach > 64 * kFirstReach || reach > 2 * program.num_variables()) break;
  }
  return cuts;
}

}  // namespace trailbound::internal
