// Circuits and routes. The format has a literal for each arc, and the graph a successor for each
// node, so each node gets a variable, and each literal an equation with a test of it.
#include <algorithm>
#include <map>
#include <utility>

#include "formats/cpsat/constraints.h"

namespace trailbound::internal::cpsat {
namespace {

// For each tail and head, the literals of its arcs. Nodes with no arc are left out of the
// numbering.
using Arcs = std::vector<std::map<int64_t, std::vector<Term>>>;

// The fields of the heads and the literals follow that of the tails.
Arcs ArcsOf(Builder& builder, const Message& message, int tails_field) {
  const Integers tails = message.AllIntegers(tails_field);
  const Integers heads = message.AllIntegers(tails_field + 1);
  const std::vector<Node> literals = builder.Literals(message.AllIntegers(tails_field + 2));
  if (tails.size() != heads.size() || tails.size() != literals.size())
    RefuseModel("the arcs' tails, heads and literals differ in number");
  std::vector<int64_t> nodes(tails.begin(), tails.end());
  nodes.insert(nodes.end(), heads.begin(), heads.end());
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  const auto place_of = [&](int64_t node) {
    return std::ranges::lower_bound(nodes, node) - nodes.begin();
  };
  Arcs arcs(nodes.size());
  for (size_t a = 0; a < tails.size(); ++a)
    arcs[place_of(tails[a])][place_of(heads[a])].push_back({literals[a]});
  return arcs;
}

// As many of the literals hold as the count says.
void Tie(Builder& builder, std::vector<Term> literals, Node count) {
  literals.push_back({count, -1});
  builder.Require(builder.graph().Between(builder.graph().Sum(std::move(literals)), 0, 0));
}

// Each route needs a way out and a way back, and the model may limit the arcs taken of either.
int64_t MostRoutes(Builder& builder, const Arcs& arcs) {
  expr::Graph& graph = builder.graph();
  std::vector<Term> sides[2];
  for (size_t i = 1; i < arcs.size(); ++i) {
    if (const auto out = arcs[0].find(static_cast<int64_t>(i)); out != arcs[0].end())
      sides[0].insert(sides[0].end(), out->second.begin(), out->second.end());
    if (const auto back = arcs[i].find(0); back != arcs[i].end())
      sides[1].insert(sides[1].end(), back->second.begin(), back->second.end());
  }
  int64_t most = std::ssize(arcs) - 1;
  for (std::vector<Term>& side : sides) {
    const Node taken = graph.Sum(std::move(side));
    most = std::min(most, graph[taken].high);
    for (const Node condition : builder.required()) {
      const expr::Entry& entry = graph[condition];
      if (entry.kind == expr::Kind::kWithin && entry.operands[0] == taken)
        most = std::min(most, entry.numbers.back());
    }
  }
  return std::max<int64_t>(most, 1);
}

// One tour through the customers, numbered from 0, and then a copy of the depot for each route that
// there may be. A copy that leads to a copy is a route that is not driven.
void AddRoutesAsTour(Builder& builder, const Arcs& arcs) {
  expr::Graph& graph = builder.graph();
  const int64_t customers = std::ssize(arcs) - 1;
  const int64_t last = customers + MostRoutes(builder, arcs) - 1;
  const auto customers_after = [&](int64_t tail) {
    expr::IntervalSet heads;
    for (const auto& [head, literals] : arcs[tail]) {
      if (head > 0) heads.push_back({head - 1, head - 1});
    }
    return heads;
  };
  std::vector<Node> next;
  bool may_skip = false;
  for (int64_t tail = 1; tail <= customers; ++tail) {
    expr::IntervalSet heads = customers_after(tail);
    if (arcs[tail].contains(0)) heads.push_back({customers, last});
    if (heads.empty()) return builder.RequireAny({});
    next.push_back(builder.AddOwnVariable(heads));
    for (const auto& [head, literals] : arcs[tail]) {
      Tie(builder, literals,
          head == 0 ? graph.Between(next.back(), customers, last)
                    : graph.Between(next.back(), head - 1, head - 1));
    }
    may_skip = may_skip || arcs[tail].contains(tail);
  }
  // A copy is never skipped, or the customers could make a tour of their own. One alone may be, but
  // only if they all are.
  for (int64_t copy = customers; copy <= last; ++copy) {
    expr::IntervalSet heads = customers_after(0);
    if (copy > customers) heads.push_back({customers, copy - 1});
    if (copy < last) heads.push_back({copy + 1, last});
    if (last == customers && (may_skip || heads.empty())) heads.push_back({copy, copy});
    next.push_back(builder.AddOwnVariable(heads));
  }
  for (int64_t i = 0; i < customers && last == customers && may_skip; ++i)
    builder.RequireAny(
        {graph.Not(graph.Between(next.back(), last, last)), graph.Between(next[i], i, i)});
  for (const auto& [head, literals] : arcs[0]) {
    std::vector<Term> starts;
    for (int64_t copy = customers; copy <= last; ++copy)
      starts.push_back({graph.Between(next[copy], head - 1, head - 1)});
    Tie(builder, literals, graph.Sum(std::move(starts)));
  }
  builder.Require(graph.Circuit(next, may_skip));
}

// Each customer has one arc in and one out, and a rank along its route, which no cycle could have.
void AddRoutesByRank(Builder& builder, const Arcs& arcs) {
  expr::Graph& graph = builder.graph();
  const int64_t n = std::ssize(arcs);
  std::vector<Node> ranks = {graph.Constant(0)};
  for (int64_t i = 1; i < n; ++i) ranks.push_back(builder.AddOwnVariable({{0, n - 1}}));
  std::vector<std::vector<Term>> into(n);
  std::vector<std::vector<Term>> out_of(n);
  for (int64_t tail = 0; tail < n; ++tail) {
    for (const auto& [head, literals] : arcs[tail]) {
      into[head].insert(into[head].end(), literals.begin(), literals.end());
      out_of[tail].insert(out_of[tail].end(), literals.begin(), literals.end());
      if (head == 0) continue;
      const Node rank = head == tail ? ranks[0] : graph.Sum({{ranks[tail]}}, 1);
      builder.RequireAny(
          {graph.Between(graph.Sum(literals), 0, 0), graph.Equal(ranks[head], rank)});
    }
  }
  for (int64_t i = 1; i < n; ++i) {
    Tie(builder, into[i], graph.Constant(1));
    Tie(builder, out_of[i], graph.Constant(1));
  }
}

}  // namespace

// A node whose own loop is taken is skipped, and all may be.
void AddCircuit(Builder& builder, const Message& message) {
  constexpr int kTails = 3;
  expr::Graph& graph = builder.graph();
  const Arcs arcs = ArcsOf(builder, message, kTails);
  if (std::ranges::any_of(arcs, [](const auto& out) { return out.empty(); }))
    return builder.RequireAny({});
  std::vector<Node> next;
  bool may_skip = false;
  for (const auto& out : arcs) {
    may_skip = may_skip || out.contains(std::ssize(next));
    expr::IntervalSet heads;
    for (const auto& [head, literals] : out) heads.push_back({head, head});
    next.push_back(builder.AddOwnVariable(heads));
    for (const auto& [head, literals] : out)
      Tie(builder, literals, graph.Between(next.back(), head, head));
  }
  builder.Require(graph.Circuit(next, may_skip));
}

// Node 0 is the depot.
void AddRoutes(Builder& builder, const Message& message) {
  constexpr int kTails = 1;
  const Arcs arcs = ArcsOf(builder, message, kTails);
  if (arcs.empty()) return;
  if (arcs[0].contains(0)) RefuseModel("the depot of routes has an arc to itself");
  builder.is_one_to_one() || !builder.is_always_enforced() ? AddRoutesByRank(builder, arcs)
                                                           : AddRoutesAsTour(builder, arcs);
}

}  // namespace trailbound::internal::cpsat
