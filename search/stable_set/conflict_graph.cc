#include "search/stable_set/conflict_graph.h"

#include <algorithm>
#include <numeric>
#include <variant>

#include "model/evaluate.h"

namespace trailbound::internal {
namespace {

// The problem's unary costs and forbidden pairs, over all its values numbered from 0.
class Pairs {
 public:
  explicit Pairs(const Problem& problem) : problem_(problem), first_(1, 0) {
    for (const Variable& variable : problem.variables) first_.push_back(count() + variable.size);
    unary_.resize(count());
    in_pair_.resize(count());
  }

  int count() const { return first_.back(); }
  int Number(VarId x, ValueIndex a) const { return first_[x] + a; }
  Cost constant() const { return constant_; }
  Cost unary(int v) const { return unary_[v]; }
  bool in_pair(int v) const { return in_pair_[v]; }
  bool forbidden(int v, int w) const {
    return in_pair_[v] && forbidden_[static_cast<size_t>(v) * count() + w];
  }

  // False if the function says anything else.
  bool Add(const Function& function) {
    if (function.table() != nullptr) return AddTable(function.scope, *function.table());
    if (const auto* linear = std::get_if<LinearRows>(&function.form)) {
      return AddRows(function.scope, *linear);
    }
    constexpr int64_t kMostTerms = 100'000;
    return ExpandedSize(function) <= kMostTerms && AddRows(function.scope, Expand(function));
  }

 private:
  void Forbid(int v, int w) {
    forbidden_.resize(static_cast<size_t>(count()) * count());
    in_pair_[v] = in_pair_[w] = true;
    forbidden_[static_cast<size_t>(v) * count() + w] = true;
    forbidden_[static_cast<size_t>(w) * count() + v] = true;
  }

  bool AddRows(const std::vector<VarId>& scope, const LinearRows& form) {
    return std::ranges::all_of(form.rows, [&](const Row& row) { return AddAtMostOne(scope, row); });
  }

  bool AddTable(const std::vector<VarId>& scope, const Table& table) {
    if (scope.empty()) constant_ = SaturatingAdd(constant_, table.At({}));
    for (ValueIndex a = 0; scope.size() == 1 && a < table.sizes()[0]; ++a) {
      Cost& cost = unary_[Number(scope[0], a)];
      cost = SaturatingAdd(cost, table.At({&a, 1}));
    }
    if (scope.size() != 2) return scope.size() < 2;
    if (!table.is_dense() && table.default_cost() != 0) return false;
    bool is_hard = true;
    table.ForEachListed([&](Tuple pair, Cost cost) {
      if (cost == 0) return;
      is_hard &= cost >= problem_.top;
      if (is_hard) Forbid(Number(scope[0], pair[0]), Number(scope[1], pair[1]));
    });
    return is_hard;
  }

  bool AddAtMostOne(const std::vector<VarId>& scope, const Row& row) {
    if (row.low > 0 || row.high != 1 || row.excess < problem_.top) return false;
    for (size_t i = 0; i < row.terms.size(); ++i) {
      if (row.terms[i].coefficient != 1) return false;
      const int v = Number(scope[row.terms[i].position], row.terms[i].value);
      for (size_t j = 0; j < i; ++j) {
        const int w = Number(scope[row.terms[j].position], row.terms[j].value);
        if (v == w) return false;
        Forbid(v, w);
      }
    }
    return true;
  }

  const Problem& problem_;
  std::vector<int> first_;
  std::vector<Cost> unary_;
  std::vector<bool> in_pair_;
  std::vector<bool> forbidden_;
  Cost constant_ = 0;
};

bool ChooseVertices(const Problem& problem, const Pairs& pairs, StableSetGraph& graph) {
  graph.idle_cost = pairs.constant();
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    Cost idle_cost = kForbidden;
    graph.idle.push_back(0);
    for (ValueIndex a = 0; a < problem.variables[x].size; ++a) {
      const int v = pairs.Number(x, a);
      if (pairs.in_pair(v) || pairs.unary(v) >= idle_cost) continue;
      idle_cost = pairs.unary(v);
      graph.idle[x] = a;
    }
    graph.idle_cost = SaturatingAdd(graph.idle_cost, idle_cost);
    if (graph.idle_cost == kForbidden) return false;
    for (ValueIndex a = 0; a < problem.variables[x].size; ++a) {
      const Cost gain = idle_cost - pairs.unary(pairs.Number(x, a));
      if (gain > 0) graph.vertices.push_back({x, a, gain});
    }
  }
  return true;
}

}  // namespace

std::optional<StableSetGraph> FindConflictGraph(const Problem& problem, int max_values) {
  int64_t num_values = 0;
  for (const Variable& variable : problem.variables) num_values += variable.size;
  if (num_values > max_values) return std::nullopt;
  Pairs pairs(problem);
  for (const Function& function : problem.functions) {
    if (!pairs.Add(function)) return std::nullopt;
  }
  StableSetGraph graph;
  if (!ChooseVertices(problem, pairs, graph)) return std::nullopt;

  std::vector<StableSetGraph::Vertex>& vertices = graph.vertices;
  const auto clash = [&](int i, int j) {
    const StableSetGraph::Vertex& v = vertices[i];
    const StableSetGraph::Vertex& w = vertices[j];
    return i != j &&
           (v.variable == w.variable ||
            pairs.forbidden(pairs.Number(v.variable, v.value), pairs.Number(w.variable, w.value)));
  };
  // Again and again, the vertex with the most conflicts among those left goes to the back.
  std::vector<int> degrees(graph.size());
  for (int i = 0; i < graph.size(); ++i) {
    for (int j = 0; j < graph.size(); ++j) degrees[i] += clash(i, j) ? 1 : 0;
  }
  graph.num_conflicts = std::accumulate(degrees.begin(), degrees.end(), int64_t{0});
  for (int last = graph.size() - 1; last > 0; --last) {
    const auto most = std::max_element(degrees.begin(), degrees.begin() + last + 1);
    std::swap(vertices[most - degrees.begin()], vertices[last]);
    std::swap(*most, degrees[last]);
    for (int i = 0; i < last; ++i) degrees[i] -= clash(i, last) ? 1 : 0;
  }

  graph.matrix.resize(static_cast<size_t>(graph.size()) * graph.words());
  for (int i = 0; i < graph.size(); ++i) {
    for (int j = 0; j < graph.size(); ++j) {
      if (clash(i, j)) graph.matrix[i * graph.words() + j / 64] |= uint64_t{1} << (j % 64);
    }
  }
  return graph;
}

}  // namespace trailbound::internal
