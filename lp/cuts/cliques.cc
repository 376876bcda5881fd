#include "lp/cuts/cliques.h"

#include <algorithm>
#include <set>
#include <utility>

#include "lp/cuts/knapsack.h"
#include "lp/work_rates.h"

namespace trailbound::internal {
namespace {

constexpr int kMaxFractions = 3000;
constexpr int kStepsPerSeed = 100;
constexpr double kLeastCliqueWeight = 1.02;
constexpr int kMaxExtensions = 100;  // Of a cut.
constexpr int kMaxMergedSize = 2000;

// Branch and bound, for a limited number of steps, on a graph whose vertices fall in weight.
class HeavyCliqueSearch {
 public:
  HeavyCliqueSearch(std::vector<double> weights, Meter& meter)
      : weights_(std::move(weights)), adjacent_(weights_.size() * weights_.size()), meter_(meter) {}

  void Join(int v, int w) { adjacent_[v * weights_.size() + w] = true; }

  // Empty unless it finds one that is heavy enough.
  std::vector<int> Around(int seed) {
    std::vector<int> candidates;
    for (int v = 0; v < weights_.size(); ++v) {
      if (adjacent_[seed * weights_.size() + v]) candidates.push_back(v);
    }
    meter_.Charge(std::ssize(weights_));
    best_.clear();
    best_weight_ = kLeastCliqueWeight;
    steps_ = kStepsPerSeed;
    clique_ = {seed};
    Grow(weights_[seed], candidates);
    return best_;
  }

 private:
  void Grow(double weight, const std::vector<int>& candidates) {
    if (candidates.empty() && weight > best_weight_) {
      best_ = clique_;
      best_weight_ = weight + 1e-6;
    }
    double reach = weight;
    for (const int v : candidates) reach += weights_[v];
    std::vector<int> rest;
    for (size_t k = 0; k < candidates.size() && reach > best_weight_; ++k) {
      if (--steps_ < 0 && k > 0) return;
      const int v = candidates[k];
      rest.clear();
      for (size_t i = k + 1; i < candidates.size(); ++i) {
        if (adjacent_[v * weights_.size() + candidates[i]]) rest.push_back(candidates[i]);
      }
      meter_.Charge(rates::kGrowClique(candidates.size() - k));
      clique_.push_back(v);
      Grow(weight + weights_[v], rest);
      clique_.pop_back();
      reach -= weights_[v];
    }
  }

  std::vector<double> weights_;
  std::vector<bool> adjacent_;
  Meter& meter_;
  std::vector<int> clique_;
  std::vector<int> best_;
  double best_weight_ = 0;
  int steps_ = 0;
};

// The items of more than half the capacity are a clique, and each lighter one makes another with
// the heaviest of those.
void AddKnapsack(std::vector<LpTerm> items, int64_t capacity, ConflictGraph& graph) {
  std::ranges::stable_sort(items, std::greater<>(), &LpTerm::coefficient);
  std::vector<int> heavy;
  while (heavy.size() < items.size() && 2 * items[heavy.size()].coefficient > capacity) {
    heavy.push_back(items[heavy.size()].column);
  }
  graph.AddClique(heavy);
  int64_t room = 10 * std::ssize(items);
  for (size_t k = heavy.size(); k < items.size() && room > 0; ++k) {
    while (!heavy.empty() &&
           items[heavy.size() - 1].coefficient + items[k].coefficient <= capacity) {
      heavy.pop_back();
    }
    heavy.push_back(items[k].column);
    room -= std::ssize(heavy);
    graph.AddClique(heavy);
    heavy.pop_back();
  }
}

}  // namespace

ConflictGraph ValueConflicts(const LinearProgram& program, Meter& meter) {
  ConflictGraph graph(program.num_indicators(), meter);
  for (int i = 0; i < program.num_rows() && !meter.Stopped(); ++i) {
    const LpRow& row = program.rows[i];
    if (i < program.num_variables()) {
      std::vector<int> values;
      for (const LpTerm& term : row.terms) {
        if (program.uppers[term.column] > 0) values.push_back(term.column);
      }
      graph.AddClique(values);
      continue;
    }
    for (const int sign : {1, -1}) {
      if (std::optional<KnapsackRow> knapsack = ReadKnapsack(program, row, sign, meter)) {
        AddKnapsack(std::move(knapsack->items), knapsack->capacity, graph);
      }
    }
  }
  return graph;
}

void ConflictGraph::AddClique(std::span<const int> members) {
  if (members.size() < 2) return;
  for (const int vertex : members)
    cliques_of_[vertex].push_back(static_cast<int>(starts_.size()) - 1);
  members_.insert(members_.end(), members.begin(), members.end());
  starts_.push_back(members_.size());
}

template <typename Visit>
void ConflictGraph::ForEachNeighbour(int vertex, Visit visit) {
  int64_t work = 0;
  for (const int clique : cliques_of_[vertex]) {
    for (size_t k = starts_[clique]; k < starts_[clique + 1]; ++k) {
      if (members_[k] != vertex) visit(members_[k]);
    }
    work += rates::kVisitClique(starts_[clique + 1] - starts_[clique]);
  }
  meter_.Charge(work);
}

void ConflictGraph::KeepNeighbours(int vertex, std::vector<int>& candidates) {
  ++mark_;
  ForEachNeighbour(vertex, [&](int other) { marks_[other] = mark_; });
  std::erase_if(candidates, [&](int other) { return marks_[other] != mark_; });
}

// Greedily, by `merits`, which are by vertex.
void ConflictGraph::Extend(std::vector<int>& clique, std::span<const double> merits,
                           int most_added) {
  std::vector<int> candidates;
  ++mark_;
  for (const int member : clique) marks_[member] = mark_;
  ForEachNeighbour(clique[0], [&](int other) {
    if (std::exchange(marks_[other], mark_) != mark_) candidates.push_back(other);
  });
  for (size_t k = 1; k < clique.size() && !candidates.empty(); ++k) {
    KeepNeighbours(clique[k], candidates);
  }
  for (int added = 0; added < most_added && !candidates.empty(); ++added) {
    clique.push_back(std::ranges::max(candidates, {}, [&](int vertex) { return merits[vertex]; }));
    KeepNeighbours(clique.back(), candidates);
  }
  std::ranges::sort(clique);
}

void ConflictGraph::Merge(std::span<std::vector<int>> cliques, int64_t work) {
  const int64_t deadline = meter_.work() + work;
  std::vector<std::vector<int>*> order;
  std::vector<double> degrees(cliques_of_.size());
  for (std::vector<int>& clique : cliques) {
    if (!clique.empty()) order.push_back(&clique);
    for (const int member : clique) degrees[member] += static_cast<double>(clique.size());
  }
  std::ranges::stable_sort(order, std::greater<>(), [](auto* clique) { return clique->size(); });
  std::vector<std::vector<const std::vector<int>*>> kept_with(cliques_of_.size());
  for (std::vector<int>* const clique : order) {
    if (meter_.work() > deadline || meter_.Stopped()) break;
    const auto& rivals = kept_with[std::ranges::min(
        *clique, {}, [&](int member) { return kept_with[member].size(); })];
    meter_.Charge(20 * std::ssize(rivals));
    const auto includes_it = [&](const std::vector<int>* rival) {
      return std::ranges::all_of(
          *clique, [&](int member) { return std::ranges::binary_search(*rival, member); });
    };
    if (std::ranges::any_of(rivals, includes_it)) {
      clique->clear();
      continue;
    }
    Extend(*clique, degrees, kMaxMergedSize);
    for (const int member : *clique) kept_with[member].push_back(clique);
  }
}

std::vector<Cut> ConflictGraph::Separate(std::span<const double> values) {
  std::vector<int> fractions;
  for (int j = 0; j < cliques_of_.size(); ++j) {
    if (values[j] > 1e-3 && values[j] < 1 - 1e-3 && cliques_of_[j].size() > 1) {
      fractions.push_back(j);
    }
  }
  std::ranges::stable_sort(fractions, std::greater<>(), [&](int j) { return values[j]; });
  if (fractions.size() > kMaxFractions) fractions.resize(kMaxFractions);
  std::vector<int> vertex_of(cliques_of_.size(), -1);
  std::vector<double> weights;
  for (const int j : fractions) {
    vertex_of[j] = static_cast<int>(weights.size());
    weights.push_back(values[j]);
  }
  HeavyCliqueSearch search(std::move(weights), meter_);
  for (const int j : fractions) {
    ForEachNeighbour(j, [&](int other) {
      if (vertex_of[other] >= 0) search.Join(vertex_of[j], vertex_of[other]);
    });
  }
  std::set<std::vector<int>> found;
  std::vector<Cut> cuts;
  for (int seed = 0; seed < fractions.size() && !meter_.Stopped(); ++seed) {
    std::vector<int> clique = search.Around(seed);
    for (int& member : clique) member = fractions[member];
    std::ranges::sort(clique);
    if (clique.empty() || !found.insert(clique).second) continue;
    Extend(clique, values, kMaxExtensions);
    Cut cut = {.high = 1, .lasts = true};
    for (const int member : clique) cut.terms.push_back({member, 1});
    if (Measure(cut, values)) cuts.push_back(std::move(cut));
  }
  return cuts;
}

}  // namespace trailbound::internal
