#include "tests/search/graph/models.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "base/check.h"
#include "model/evaluate.h"

namespace trailbound::internal {

using expr::Node;

Node Sketch::Variable(int64_t low, int64_t high) {
  problem_.variables.push_back({high - low + 1});
  return graph().Variable(problem_.num_variables() - 1, {high - low + 1, low});
}

Node Sketch::Variable(std::vector<int64_t> numbers) {
  const ValueIndex size = std::ssize(numbers);
  problem_.variables.push_back({size});
  return graph().Variable(problem_.num_variables() - 1,
                          {size, 0, std::make_shared<std::vector<int64_t>>(std::move(numbers))});
}

Problem Sketch::Finish() {
  for (const Node premise : graph().TakePremises()) Require(premise);
  TB_CHECK(graph().TakeStatus().ok());
  problem_.units.offset = expressions_.least = LeastOf(graph(), expressions_.objective);
  problem_.expressions = std::make_shared<expr::Expressions>(expressions_);
  return problem_;
}

Problem RandomExpressions(int seed, bool is_wide) {
  using enum expr::Operator;
  Random random(seed);
  Sketch sketch;
  expr::Graph& graph = sketch.graph();
  std::vector<Node> nodes;
  for (int x = 0; x < 5; ++x) {
    const int low = random.Between(-1, 1);
    nodes.push_back(is_wide && x < 2  ? sketch.Variable(-3, 5000)
                    : random.OneIn(3) ? sketch.Variable({3, 0, -2, 1})
                                      : sketch.Variable(low, low + random.Between(1, 3)));
  }
  const auto any = [&] {
    return nodes[random.Between(0, random.OneIn(2) ? 4 : static_cast<int>(nodes.size()) - 1)];
  };
  const auto several = [&](int count) {
    std::vector<Node> operands(count);
    std::ranges::generate(operands, [&] { return sketch.Plus(any(), random.Between(0, 1)); });
    return operands;
  };
  const auto test = [&] {
    const int low = random.Between(-1, 2);
    const Node within = graph.Between(any(), low, low + random.Between(0, 2));
    return random.OneIn(2) ? within : graph.Not(within);
  };
  const auto tasks = [&] {
    std::vector<expr::Activity> all(3);
    for (expr::Activity& task : all) {
      task = {any(), random.OneIn(4) ? any() : sketch.Number(random.Between(0, 2)),
              sketch.Number(random.Between(1, 2)), test()};
    }
    return all;
  };
  const auto small = [&] { return graph.Clamp(any(), -5, 5); };
  const auto make = [&]() -> Node {
    switch (random.Between(0, 12)) {
      case 0:
        return graph.Sum({{any(), random.Between(-2, 3)}, {any(), 1}, {test(), 2}}, 1);
      case 1:
        return graph.Any({test(), test(), test()});
      case 2:
        return graph.Apply(random.OneIn(2) ? kMaximum : kMinimum, several(random.Between(2, 12)));
      case 3:
        return graph.Apply(kAbsolute, {graph.Difference(any(), any())});
      case 4:
        return graph.Apply(kProduct, {small(), small()});
      case 5:
        return graph.Apply(random.OneIn(2) ? kQuotient : kRemainder, {any(), sketch.Number(2)});
      case 6:
        return graph.Element(graph.Clamp(any(), 0, 2), several(3));
      case 7:
        return graph.Lookup(graph.Clamp(any(), 0, 3), graph.Share({4, -1, 4, 2}));
      case 8:
        return graph.Distinct(several(4));
      case 9:
        return graph.Circuit(several(3), random.OneIn(2));
      case 10:
        return graph.Tasks(static_cast<Tasks::Limit>(random.Between(0, 2)), tasks(),
                           sketch.Number(2));
      case 11:
        return graph.Clamp(graph.Overload({{any(), sketch.Number(2), sketch.Number(1), test()},
                                           {any(), sketch.Number(3), sketch.Number(2), test()}},
                                          sketch.Number(2)),
                           0, 9);
      default:
        return graph.Not(graph.Equal(any(), any()));
    }
  };
  for (int k = 0; k < 14; ++k) nodes.push_back(make());
  for (int k = 0; k < 6; ++k)
    sketch.Minimize(nodes[nodes.size() - 1 - random.Between(0, 13)], random.Between(-2, 5));
  for (int k = random.Between(0, 3); k > 0; --k) {
    const Node node = make();
    sketch.Require(graph[node].is_condition() ? node : graph.AtMost(node, any()));
  }
  return sketch.Finish();
}

Problem RandomRoutes(int seed, int num_stops) {
  Random random(seed);
  Sketch sketch;
  expr::Graph& graph = sketch.graph();
  const bool is_optional = seed % 3 == 0;
  const int n = num_stops + (is_optional ? 1 : 2);
  std::vector<Node> next;
  std::vector<Node> loads;
  next.reserve(n);
  for (int i = 0; i < n; ++i) next.push_back(sketch.Variable(0, n - 1));
  for (int i = 0; i < n && !is_optional; ++i) loads.push_back(sketch.Variable(0, 2 * num_stops));
  sketch.Require(graph.Circuit(next, is_optional));
  for (int i = 0; i < n; ++i) {
    std::vector<int64_t> lengths(n);
    std::ranges::generate(lengths, [&] { return random.Between(0, 20); });
    sketch.Minimize(graph.Lookup(next[i], graph.Share(lengths)));
    if (i < num_stops && !is_optional) {
      sketch.Require(
          graph.AtMost(sketch.Plus(loads[i], random.Between(1, 3)), graph.Element(next[i], loads)));
    }
  }
  sketch.Require(is_optional ? graph.Not(graph.Between(next[0], 0, 0))
                             : graph.Not(graph.Between(next[0], 1, 2)));
  return sketch.Finish();
}

Problem RandomShop(int seed, int num_tasks) {
  Random random(seed);
  Sketch sketch;
  expr::Graph& graph = sketch.graph();
  const int kind = seed % 3;
  const bool has_targets = seed / 3 % 2 == 1;
  const Node one = sketch.Number(1);
  std::vector<Node> starts;
  std::vector<Node> ends;
  std::vector<std::vector<expr::Activity>> resources(2);
  for (int i = 0; i < num_tasks; ++i) {
    const int release = random.Between(0, 2);
    const Node start = starts.emplace_back(sketch.Variable(release, 5 * num_tasks + 3));
    const std::vector<int64_t> lengths = {random.Between(2, 4), random.Between(2, 4)};
    const Node mode = kind == 0 ? sketch.Variable(0, 1) : sketch.Number(0);
    const Node length = graph.Lookup(mode, graph.Share(lengths));
    ends.push_back(graph.Sum({{start}, {length}}));
    for (int r = 0; r < 2; ++r) {
      resources[r].push_back(
          kind == 0
              ? expr::Activity{start, sketch.Number(lengths[r]), one, graph.Between(mode, r, r)}
              : expr::Activity{start, length, sketch.Number(random.Between(1, 2)), one});
    }
    for (int j = 0; j < i; ++j) {
      if (random.OneIn(num_tasks)) sketch.Require(graph.AtMost(ends[j], start));
      if (kind != 2) continue;
      sketch.Require(
          graph.Any({graph.AtMost(sketch.Plus(starts[j], random.Between(2, 4)), start),
                     graph.AtMost(sketch.Plus(start, random.Between(2, 4)), starts[j])}));
    }
    if (!has_targets) continue;
    const Node lateness = sketch.Plus(start, -random.Between(3, 3 * num_tasks));
    sketch.Minimize(graph.Apply(expr::Operator::kAbsolute, {lateness}), random.Between(1, 3));
  }
  for (const std::vector<expr::Activity>& tasks : resources) {
    if (kind < 2)
      sketch.Require(graph.Tasks(kind == 0 ? Tasks::Limit::kNoOverlap : Tasks::Limit::kCapacity,
                                 tasks, sketch.Number(3)));
  }
  if (!has_targets) sketch.Minimize(graph.Apply(expr::Operator::kMaximum, ends));
  return sketch.Finish();
}

Problem RandomTimetable(int seed, int num_events, bool is_joined) {
  constexpr int kPeriods = 14;
  constexpr int kRooms = 3;
  Random random(seed);
  Sketch sketch;
  expr::Graph& graph = sketch.graph();
  std::vector<Node> periods;
  std::vector<Node> places;
  for (int e = 0; e < num_events; ++e) {
    const int first = random.Between(0, 2);
    if (is_joined) {
      places.push_back(sketch.Variable(int64_t{first} * kRooms, kPeriods * kRooms - 1));
      periods.push_back(
          graph.Apply(expr::Operator::kQuotient, {places.back(), sketch.Number(kRooms)}));
    } else {
      periods.push_back(sketch.Variable(first, kPeriods - 1));
      places.push_back(graph.Sum({{periods.back(), kRooms}, {sketch.Variable(0, kRooms - 1)}}));
    }
    for (int other = 0; other < e; ++other) {
      if (random.Between(0, num_events) > 12) continue;
      const Node apart = graph.Difference(periods[e], periods[other]);
      sketch.Require(graph.Not(graph.Between(apart, 0, 0)));
      sketch.Minimize(graph.Between(apart, -random.Between(1, 3), 2), random.Between(1, 9));
    }
  }
  for (int place = 0; place < kPeriods * kRooms; ++place) {
    std::vector<expr::Term> load;
    load.reserve(places.size());
    for (const Node own : places) load.push_back({graph.Between(own, place, place)});
    sketch.Require(graph.Between(graph.Sum(load), 0, 2 + num_events / (kPeriods * kRooms)));
  }
  return sketch.Finish();
}

Cost LeastByTrial(const Problem& problem) {
  std::vector<int> sizes;
  sizes.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables)
    sizes.push_back(static_cast<int>(variable.size));
  Assignment tuple(sizes.size());
  Cost least = kForbidden;
  do {
    least = std::min(least, TotalCost(problem, tuple));
  } while (NextTuple(sizes, tuple));
  return least < problem.top ? least : kForbidden;
}

}  // namespace trailbound::internal
