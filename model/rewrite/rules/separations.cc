// `a + g <= b or b + h <= a` on all pairs of a set, where each has a gap of its own, is a
// no-overlap. With gaps of 1, as `a != b` has, it is an all-different. The solutions stay the same.
//
// Pairs are left as they are unless cliques take in most of those that are connected to them. Gaps
// that differ by pair, and the sparse conflicts of a timetable, have their own methods.
#include <algorithm>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "base/disjoint_sets.h"
#include "model/rewrite/rules/rules.h"

namespace trailbound::internal::rewrite {
namespace {

struct Separation {
  Node first = {};
  Node second = {};
  int64_t first_gap = 0;  // By which the second follows the first.
  int64_t second_gap = 0;
};

std::optional<Separation> ReadSeparation(const Draft& draft, const Requirement& condition) {
  const Graph& graph = draft.graph();
  ValueTest test;
  if (condition.disjuncts.size() == 2) {
    test = ReadTest(graph, condition.disjuncts[0]);
    const ValueTest other = ReadTest(graph, condition.disjuncts[1]);
    if (test.node != other.node || test.ends.size() != 2 || other.ends.size() != 2)
      return std::nullopt;
    test.ends.insert(other.ends[0] < test.ends[0] ? test.ends.begin() : test.ends.end(),
                     other.ends.begin(), other.ends.end());
  } else if (!condition.row) {
    test = ReadTest(graph, {condition.node});
  }
  // A pair whose distance has a cost makes one table with that.
  if (test.ends.size() != 4 || draft.UseOf(test.node).is_in_objective()) return std::nullopt;
  const Entry& sum = graph[test.node];
  if (sum.kind != Kind::kSum || sum.operands.size() != 2 || sum.numbers[0] != 1 ||
      sum.numbers[1] != -1 || test.ends[0] != sum.low || test.ends[3] != sum.high ||
      test.ends[1] >= 0 || test.ends[2] <= 0) {
    return std::nullopt;
  }
  return Separation{sum.operands[0], sum.operands[1], -test.ends[1], test.ends[2]};
}

class CliqueCover {
 public:
  struct Vertex {
    Node node = {};
    int64_t gap = 0;
    bool is_regular = true;  // All its pairs give it that gap.
    std::vector<int> neighbours;
  };
  struct Clique {
    std::vector<int> vertices;
    std::vector<int> rows;  // Those that no earlier clique has.
  };

  explicit CliqueCover(const Draft& draft) : draft_(draft) {
    for (int r = 0; r < std::ssize(draft.required()); ++r) {
      const std::optional<Separation> pair = ReadSeparation(draft, draft.required()[r]);
      if (!pair) continue;
      const int u = VertexOf(pair->first, pair->first_gap);
      const int v = VertexOf(pair->second, pair->second_gap);
      if (!edges_.try_emplace(std::minmax(u, v), Edge{r}).second) continue;
      order_.emplace_back(u, v);
      vertices_[u].neighbours.push_back(v);
      vertices_[v].neighbours.push_back(u);
      parts_.Join(u, v);
    }
  }

  const Vertex& operator[](int v) const { return vertices_[v]; }
  bool AreUnit(const std::vector<int>& clique) const {
    return std::ranges::all_of(clique, [&](int v) { return vertices_[v].gap == 1; });
  }

  std::vector<Clique> Run() {
    constexpr int64_t kChecksPerEdge = 40;
    // By connected part: the pairs that cliques may yet leave out, a quarter of all.
    std::vector<int64_t> spare(vertices_.size());
    for (const auto& [u, v] : order_) ++spare[parts_.Find(u)];
    for (int64_t& count : spare) count /= 4;
    for (int v = 0; v < std::ssize(vertices_); ++v) {
      if (!vertices_[v].is_regular) spare[parts_.Find(v)] = -1;
    }
    std::vector<Clique> cliques;
    for (const auto& [u, v] : order_) {
      int64_t& own_spare = spare[parts_.Find(u)];
      if (own_spare < 0 || EdgeOf(u, v)->is_covered) continue;
      Clique clique = Grow(u, v);
      if (checks_ > kChecksPerEdge * std::ssize(order_)) return {};
      if (IsWorthJoining(clique.vertices)) {
        cliques.push_back(std::move(clique));
      } else {
        own_spare -= std::ssize(clique.rows);
      }
    }
    std::erase_if(cliques,
                  [&](const Clique& one) { return spare[parts_.Find(one.vertices[0])] < 0; });
    return cliques;
  }

 private:
  struct Edge {
    int row = 0;
    bool is_covered = false;
  };

  int VertexOf(Node node, int64_t gap) {
    const auto [place, is_new] = places_.try_emplace(node, vertices_.size());
    if (is_new) vertices_.push_back({node, gap});
    parts_.Grow(static_cast<int>(vertices_.size()));
    vertices_[place->second].is_regular &= vertices_[place->second].gap == gap;
    return place->second;
  }

  Edge* EdgeOf(int u, int v) {
    ++checks_;
    const auto found = edges_.find(std::pair<int, int>(std::minmax(u, v)));
    return found == edges_.end() ? nullptr : &found->second;
  }

  // Greedily, first by the neighbours whose pairs with both are in no clique yet.
  Clique Grow(int u, int v) {
    constexpr int64_t kWorkPerCheck = 20;
    const int64_t checks_before = checks_;
    Clique clique = {.vertices = {u, v}};
    std::vector<int> candidates = vertices_[u].neighbours;
    std::erase_if(candidates, [&](int w) { return w == v || EdgeOf(v, w) == nullptr; });
    std::ranges::stable_partition(
        candidates, [&](int w) { return !EdgeOf(u, w)->is_covered && !EdgeOf(v, w)->is_covered; });
    for (const int w : candidates) {
      if (std::ranges::all_of(clique.vertices, [&](int x) { return EdgeOf(w, x) != nullptr; }))
        clique.vertices.push_back(w);
    }
    for (size_t i = 0; i < clique.vertices.size(); ++i) {
      for (size_t j = 0; j < i; ++j) {
        Edge& edge = *EdgeOf(clique.vertices[i], clique.vertices[j]);
        if (!std::exchange(edge.is_covered, true)) clique.rows.push_back(edge.row);
      }
    }
    draft_.Charge(kWorkPerCheck * (checks_ - checks_before));
    return clique;
  }

  // An all-different sees more than its pairs only if it takes up much of the values, but one that
  // stands alone is still the plainer statement.
  bool IsWorthJoining(const std::vector<int>& clique) const {
    constexpr size_t kSmallestMachine = 3;
    constexpr size_t kSmallestAllDifferent = 4;
    if (!AreUnit(clique)) return clique.size() >= kSmallestMachine;
    Interval hull = {kBeyond, -kBeyond};
    bool stands_alone = true;
    for (const int v : clique) {
      const Entry& entry = draft_[vertices_[v].node];
      hull = {std::min(hull.low, entry.low), std::max(hull.high, entry.high)};
      stands_alone = stands_alone && vertices_[v].neighbours.size() < clique.size();
    }
    return clique.size() >= kSmallestAllDifferent &&
           (stands_alone || 2 * std::ssize(clique) > hull.high - hull.low + 1);
  }

  const Draft& draft_;
  std::vector<Vertex> vertices_;
  absl::flat_hash_map<Node, int> places_;
  absl::flat_hash_map<std::pair<int, int>, Edge> edges_;
  std::vector<std::pair<int, int>> order_;
  DisjointSets parts_;
  int64_t checks_ = 0;
};

}  // namespace

int JoinSeparations(Draft& draft) {
  CliqueCover cover(draft);
  std::vector<CliqueCover::Clique> cliques = cover.Run();
  for (auto& [vertices, rows] : cliques) {
    Graph& graph = draft.Edit();
    std::ranges::sort(vertices, {}, [&](int v) { return cover[v].node; });
    const Node one = graph.Constant(1);
    std::vector<Node> nodes;
    std::vector<expr::Activity> tasks;
    for (const int v : vertices) {
      nodes.push_back(cover[v].node);
      tasks.push_back({cover[v].node, graph.Constant(cover[v].gap), one, one});
    }
    draft.Require(cover.AreUnit(vertices) ? graph.AllDifferent(nodes)
                                          : graph.Tasks(Tasks::Limit::kNoOverlap, tasks, one));
    for (const int r : rows) draft.Drop(r);
  }
  return static_cast<int>(cliques.size());
}

}  // namespace trailbound::internal::rewrite
