#include "search/stable_set/stable_set.h"

#include <algorithm>
#include <bit>
#include <string>
#include <utility>
#include <vector>

#include "base/work_rates.h"
#include "search/stable_set/conflict_graph.h"

namespace trailbound::internal {
namespace {

constexpr rates::Rate kReportStableSet = {0, {20}};  // Functions.

class StableSetSearch final : public Method {
 public:
  StableSetSearch(Context context, StableSetGraph graph)
      : context_(std::move(context)),
        graph_(std::move(graph)),
        levels_(graph_.size() + 1),
        residual_(graph_.size()) {
    levels_[0].candidates.resize(graph_.words());
    for (int v = 0; v < graph_.size(); ++v) levels_[0].candidates[v / 64] |= Bit(v);
    Open();
  }

  bool Run(int64_t work) override {
    Meter& meter = context_.meter;
    const int64_t work_before = meter.work();
    while (meter.work() - work_before < work && !meter.Stopped() && !context_.incumbent.closed()) {
      Level& level = levels_[depth_];
      const Cost reach = level.branches.empty() ? 0 : level.weight + level.branches.back().bound;
      if (depth_ == 0) context_.incumbent.RaiseBound(graph_.idle_cost - reach);
      if (!level.branches.empty() && reach > BestWeight()) {
        Descend();
      } else if (depth_ == 0) {
        context_.incumbent.RaiseBound(kForbidden);
      } else {
        --depth_;
        meter.CountBacktrack();
      }
    }
    return true;
  }

 private:
  struct Branch {
    int vertex;
    Cost bound;  // On the stable sets within this vertex and the candidates covered before it.
  };
  struct Level {
    std::vector<uint64_t> candidates;
    std::vector<Branch> branches;
    Cost weight = 0;  // Of the vertices chosen above.
    int chosen = 0;
  };

  static uint64_t Bit(int v) { return uint64_t{1} << (v % 64); }
  // The weight to beat.
  Cost BestWeight() const { return graph_.idle_cost - context_.incumbent.cost(); }

  void Descend() {
    Level& parent = levels_[depth_];
    Level& child = levels_[++depth_];
    const int v = parent.chosen = parent.branches.back().vertex;
    parent.branches.pop_back();
    parent.candidates[v / 64] &= ~Bit(v);
    child.candidates = parent.candidates;
    for (int w = 0; w < graph_.words(); ++w) child.candidates[w] &= ~graph_.conflicts(v)[w];
    child.weight = parent.weight + graph_.vertices[v].weight;
    context_.meter.CountNode();
    Open();
  }

  void Open() {
    Level& level = levels_[depth_];
    Cover(level);
    if (level.weight <= BestWeight() || !level.branches.empty()) return;
    Assignment assignment = graph_.idle;
    for (int i = 0; i < depth_; ++i) {
      const StableSetGraph::Vertex& vertex = graph_.vertices[levels_[i].chosen];
      assignment[vertex.variable] = vertex.value;
    }
    context_.meter.Charge(kReportStableSet(std::ssize(context_.problem.functions)));
    context_.incumbent.Offer(assignment);
  }

  // Each greedy clique pays off its lightest member's weight for all its members. A vertex that is
  // paid off before the total could beat the incumbent needs no branch.
  void Cover(Level& level) {
    const int words = graph_.words();
    const Cost needed = BestWeight() - level.weight;
    level.branches.clear();
    uncovered_ = level.candidates;
    for (int w = 0; w < words; ++w) {
      for (uint64_t bits = uncovered_[w]; bits != 0; bits &= bits - 1) {
        const int v = 64 * w + std::countr_zero(bits);
        residual_[v] = graph_.vertices[v].weight;
      }
    }
    Cost total = 0;
    for (Cost lightest = GrowClique(); !clique_.empty(); lightest = GrowClique()) {
      total = SaturatingAdd(total, lightest);
      for (const int v : clique_) {
        if ((residual_[v] -= lightest) > 0) continue;
        uncovered_[v / 64] &= ~Bit(v);
        if (total > needed) level.branches.push_back({v, total});
      }
      context_.meter.Charge((8 + words) * (2 + std::ssize(clique_)));
    }
  }

  // Returns the least residual weight in it.
  Cost GrowClique() {
    const int words = graph_.words();
    Cost lightest = kForbidden;
    clique_.clear();
    joinable_ = uncovered_;
    for (int w = 0; w < words; ++w) {
      while (joinable_[w] != 0) {
        const int v = 64 * w + std::countr_zero(joinable_[w]);
        clique_.push_back(v);
        lightest = std::min(lightest, residual_[v]);
        const uint64_t* const conflicts = graph_.conflicts(v);
        for (int k = w; k < words; ++k) joinable_[k] &= conflicts[k];
      }
    }
    return lightest;
  }

  Context context_;
  StableSetGraph graph_;
  std::vector<Level> levels_;
  int depth_ = 0;
  std::vector<Cost> residual_;
  std::vector<uint64_t> uncovered_;
  std::vector<uint64_t> joinable_;
  std::vector<int> clique_;
};

std::optional<StableSetGraph> FindDenseGraph(const Problem& problem) {
  constexpr int kMaxValues = 3000;
  constexpr int kSparsest = 25;  // One pair in this many conflicts.
  std::optional<StableSetGraph> graph = FindConflictGraph(problem, kMaxValues);
  if (graph && kSparsest * graph->num_conflicts <= int64_t{graph->size()} * graph->size()) {
    graph.reset();
  }
  return graph;
}

}  // namespace

bool IsDenseStableSet(const Problem& problem) { return FindDenseGraph(problem).has_value(); }

std::unique_ptr<Method> MakeStableSetSearch(const Context& context) {
  std::optional<StableSetGraph> graph = FindDenseGraph(context.problem);
  if (!graph) return nullptr;
  context.note("the problem is to choose among " + std::to_string(graph->size()) +
               " values that clash in pairs, so a search with clique covers leads");
  return std::make_unique<StableSetSearch>(context, std::move(*graph));
}

}  // namespace trailbound::internal
