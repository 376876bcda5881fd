// Each relaxation takes its structure, never passes the optimum, and often reaches it.
#include "search/relaxations/relaxations.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>
#include <string_view>
#include <vector>

#include "tests/harness/seeds.h"
#include "tests/harness/stated.h"

namespace trailbound::internal::expr {
namespace {

// Empty if the relaxation does not fit.
std::optional<Cost> BoundBy(std::string_view name, const Problem& problem) {
  const MethodSpec& spec = *std::ranges::find(kRelaxations, name, &MethodSpec::name);
  Meter meter;
  Structure structure(problem, meter);
  const Offer offer = spec.offer(structure);
  EXPECT_FALSE(offer.why.empty());
  if (!offer.fits) return std::nullopt;
  Incumbent incumbent(problem, kMaxCost);
  const auto method = spec.make({problem, incumbent, meter}, structure);
  while (!incumbent.closed() && method->Run(1)) continue;
  return incumbent.bound();
}

Cost BruteForce(const Problem& problem) {
  std::vector<int> sizes;
  sizes.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables)
    sizes.push_back(static_cast<int>(variable.size));
  Assignment tuple(sizes.size());
  Cost best = kForbidden;
  do {
    Lower(best, TotalCost(problem, tuple));
  } while (NextTuple(sizes, tuple));
  return best;
}

// A rule and a term that no relaxation reads, now and then.
void AddSideConstraints(Stated& model, const std::vector<Node>& variables) {
  Graph& graph = model.graph;
  const auto any = [&] { return model.Pick(variables); };
  if (model.Draw(0, 2) == 0) model.Require(graph.Not(model.Is(any(), model.Draw(0, 2))));
  if (model.Draw(0, 2) == 0) model.Require(graph.AtMost(any(), graph.Sum({{any()}}, 1)));
  if (model.Draw(0, 3) == 0)
    model.Minimize(model.Is(graph.Sum({{any()}, {any()}, {any()}}), 3), model.Draw(-2, 2));
}

// `state` makes a random model, and returns its optimum.
void Compare(std::string_view name, int seeds, double least_tight,
             const std::function<Cost(Stated&, const Problem*&)>& state) {
  int tight = 0;
  for (int seed = 0; seed < NumSeeds(seeds); ++seed) {
    SCOPED_TRACE(seed);
    Stated model(seed);
    const Problem* problem = nullptr;
    const Cost optimum = state(model, problem);
    const std::optional<Cost> bound = BoundBy(name, *problem);
    ASSERT_LE(bound.value_or(0), optimum);
    tight += optimum > 0 && bound == optimum ? 1 : 0;
  }
  EXPECT_GE(tight, static_cast<int>(least_tight * NumSeeds(seeds)));
}

Node LoadOf(Stated& model, const std::vector<Node>& items, const std::vector<int64_t>& sizes,
            int64_t bin) {
  std::vector<Term> terms;
  terms.reserve(items.size());
  for (size_t i = 0; i < items.size(); ++i) terms.push_back({model.Is(items[i], bin), sizes[i]});
  return model.graph.Sum(terms);
}

TEST(Relaxations, BinsNeverPassTheOptimum) {
  Compare("bin_bound", 150, 0.3, [](Stated& model, const Problem*& problem) {
    Graph& graph = model.graph;
    const int64_t spelling = model.Draw(0, 2);
    const int64_t bins = spelling == 2 ? 3 : model.Draw(2, 4);
    const std::vector<Node> items = model.Variables(4, bins);
    std::vector<int64_t> sizes = model.Numbers(4, 2, 9);
    for (int64_t b = 0; b < bins; ++b) {
      if (model.Draw(0, 9) == 0) sizes[model.Draw(0, 3)] = model.Draw(-1, 9);
      const Node load = LoadOf(model, items, sizes, b);
      const int64_t capacity = model.Draw(9, 14);
      const Node used = spelling == 2 ? model.Variable(2) : graph.Constant(1);
      model.Require(graph.AtMost(load, graph.Sum({{used, capacity}}, model.Draw(0, 15) / 5)));
      if (spelling == 1)
        model.Minimize(graph.Between(LoadOf(model, items, {1, 1, 1, 1}, b), 1, 4),
                       model.Draw(0, 3));
      if (spelling == 2) model.Minimize(used, model.Draw(-1, 4));
    }
    if (spelling == 0 || model.Draw(0, 4) == 0)
      model.Minimize(graph.Distinct({items.begin() + model.Draw(0, 5) / 5, items.end()}), 3);
    AddSideConstraints(model, items);
    return BruteForce(*(problem = &model.Finish()));
  });
}

TEST(Relaxations, BinsCountWhatTheTotalSizeHides) {
  Stated model;
  const std::vector<Node> items = model.Variables(20, 20);
  std::vector<int64_t> sizes(20);
  std::iota(sizes.begin(), sizes.end(), 340);  // Only two fit, though the total is that of 7 bins.
  for (int b = 0; b < 20; ++b)
    model.Require(model.graph.Between(LoadOf(model, items, sizes, b), 0, 1000));
  model.Minimize(model.graph.Distinct(items));
  const Problem& problem = model.Finish();
  EXPECT_EQ(BoundBy("bin_bound", problem), 10 - problem.units.offset);
}

// With a regular objective, starting each task as early as it can in some order is best.
Cost BestSchedule(const Problem& problem, int num_tasks,
                  const std::function<int64_t(int, int, const Assignment&)>& gap) {
  std::vector<int> order(num_tasks);
  std::iota(order.begin(), order.end(), 0);
  const std::vector<int> sizes(num_tasks, 2);
  Assignment modes(num_tasks);
  Cost best = kForbidden;
  do {
    do {
      Assignment all(num_tasks);
      for (int k = 0; k < num_tasks; ++k) {
        for (int e = 0; e < k; ++e) {
          const int64_t wait = gap(order[e], order[k], modes);
          if (wait > 0) all[order[k]] = std::max(all[order[k]], all[order[e]] + wait);
        }
      }
      all.insert(all.end(), modes.begin(), modes.end());
      Lower(best, TotalCost(problem, all));
    } while (std::ranges::next_permutation(order).found);
  } while (NextTuple(sizes, modes));
  return best;
}

TEST(Relaxations, EnergyNeverPassesTheOptimum) {
  constexpr int kTasks = 4;
  Compare("energy_bound", 60, 0.3, [](Stated& model, const Problem*& problem) {
    Graph& graph = model.graph;
    const std::vector<Node> starts = model.Variables(kTasks, 40, model.Draw(-3, 3));
    const std::vector<Node> modes = model.Variables(kTasks, 2);
    std::vector<std::vector<int64_t>> lengths;
    std::vector<std::vector<int64_t>> machines;
    std::vector<std::vector<Activity>> uses(2);
    std::vector<Node> ends;
    for (int t = 0; t < kTasks; ++t) {
      lengths.push_back(model.Numbers(2, 2, 8));
      machines.push_back(model.Numbers(2, 0, 1));
      ends.push_back(graph.Sum({{starts[t]}, {model.At(modes[t], lengths[t])}}));
      for (const int m : {0, 1}) {
        uses[machines[t][m]].push_back(
            {starts[t], graph.Constant(lengths[t][m]), graph.Constant(2), model.Is(modes[t], m)});
      }
    }
    model.Require(graph.Tasks(Tasks::Limit::kNoOverlap, uses[0], graph.Constant(1)));
    model.Require(graph.Tasks(Tasks::Limit::kCapacity, uses[1], graph.Constant(3)));
    const std::vector<int64_t> follows = model.Numbers(kTasks, 0, 2);
    for (int t = 1; t < kTasks; ++t) {
      if (follows[t] == 0) model.Require(graph.AtMost(ends[t - 1], starts[t]));
    }
    model.Require(graph.AtMost(model.Pick(modes), model.Pick(modes)));
    model.Minimize(graph.Apply(Operator::kMaximum, {ends.begin() + model.Draw(0, 1), ends.end()}),
                   2);
    return BestSchedule(
        *(problem = &model.Finish()), kTasks, [&](int a, int b, const Assignment& mode) {
          const bool waits =
              machines[a][mode[a]] == machines[b][mode[b]] || (b == a + 1 && follows[b] == 0);
          return waits ? lengths[a][mode[a]] : 0;
        });
  });
}

TEST(Relaxations, EnergyCountsASharedResourceAndTheTailsAfterIt) {
  Stated model;
  Graph& graph = model.graph;
  std::vector<Activity> tasks;
  std::vector<Node> ends;
  for (const Node start : model.Variables(9, 100)) {
    tasks.push_back({start, graph.Constant(4), graph.Constant(2), graph.Constant(1)});
    ends.push_back(graph.Sum({{start}}, 4 + 5));
  }
  model.Require(graph.Tasks(Tasks::Limit::kCapacity, tasks, graph.Constant(6)));
  model.Minimize(graph.Apply(Operator::kMaximum, ends));
  const Problem& problem = model.Finish();
  EXPECT_EQ(BoundBy("energy_bound", problem), 3 * 4 + 5 - problem.units.offset);
}

// The successors come first. `label` gives the rest of an assignment from the tour, which ends at
// the last depot.
Cost BestTour(const Problem& problem, int n,
              const std::function<void(const std::vector<int>&, Assignment&)>& label) {
  std::vector<int> tour(n);
  std::iota(tour.begin(), tour.end(), 0);
  Cost best = kForbidden;
  do {
    Assignment all(problem.num_variables());
    for (int k = 0; k < n; ++k) all[tour[k]] = tour[(k + 1) % n];
    label(tour, all);
    Lower(best, TotalCost(problem, all));
  } while (std::next_permutation(tour.begin(), tour.end() - 1));
  return best;
}

TEST(Relaxations, RoutesNeverPassTheOptimum) {
  enum Spelling { kNoLoads, kOnArrival, kOnLeaving, kVehicles };
  constexpr int kCustomers = 4;
  constexpr int kNodes = 6;
  Compare("route_bound", 120, 0.4, [](Stated& model, const Problem*& problem) {
    Graph& graph = model.graph;
    const auto spelling = static_cast<Spelling>(model.Draw(0, 3));
    const int64_t capacity = model.Draw(6, 10);
    std::vector<int64_t> demands = model.Numbers(kNodes, 1, 5);
    demands[4] = demands[5] = 0;
    const std::vector<Node> next = model.Variables(kNodes, kNodes);
    std::vector<Node> at = model.Variables(kNodes, spelling == kVehicles ? 2 : capacity + 1);
    model.Require(graph.Circuit(next, /*optional_nodes=*/false));
    const std::vector<int64_t> table = model.Numbers(kNodes * kNodes, -3, 12);
    const bool is_symmetric = model.Draw(0, 1) == 0;
    const int last_place =
        model.Draw(0, 4) == 0 ? kNodes - 1 : kCustomers;  // The depots may differ.
    for (int i = 0; i < kNodes; ++i) {
      std::vector<int64_t> lengths;
      for (int j = 0; j < kNodes; ++j) {
        int from = std::min(i, last_place);
        int to = std::min(j, last_place);
        if (is_symmetric && from > to) std::swap(from, to);
        lengths.push_back(table[from * kNodes + to] + (std::max(i, j) >= kCustomers ? 9 : 0));
      }
      model.Minimize(model.At(next[i], lengths));
      if (i >= kCustomers) continue;
      const Node rise = graph.Difference(graph.Element(next[i], at), at[i]);
      const Node ends = graph.Between(next[i], kCustomers, kBeyond);
      if (spelling == kOnArrival) model.Require(graph.Between(rise, demands[i], kBeyond));
      if (spelling == kOnLeaving) {
        model.Require(graph.Any({ends, graph.AtMost(model.At(next[i], demands), rise)}));
      }
      if (spelling == kVehicles) model.Require(graph.Any({ends, model.Is(rise, 0)}));
    }
    for (int k = 0; k < 2 && spelling == kVehicles; ++k) {
      const Node load = LoadOf(model, {at.begin(), at.begin() + kCustomers}, demands, k);
      model.Require(graph.Between(load, 0, capacity));
    }
    AddSideConstraints(model, next);
    // With one route, vehicle 0 takes all; so no tour needs other labels than these.
    return BestTour(*(problem = &model.Finish()), kNodes, [&](const auto& tour, Assignment& all) {
      int64_t value = 0;
      bool is_first = true;
      for (const int i : tour) {
        if (spelling == kOnLeaving && !is_first) value += demands[i];
        all[kNodes + i] = std::min(value, capacity);
        if (spelling == kOnArrival) value += demands[i];
        is_first = i >= kCustomers;
        if (is_first) value = spelling == kVehicles ? 1 : 0;
      }
    });
  });
}

TEST(Relaxations, AssignmentsNeverPassTheOptimum) {
  Compare("assignment_bound", 120, 0.03, [](Stated& model, const Problem*& problem) {
    Graph& graph = model.graph;
    std::vector<Node> sites;
    for (int64_t n = model.Draw(2, 4); n > 0; --n)
      sites.push_back(model.Variable(4, model.Draw(0, 5) / 5));
    model.Require(graph.AllDifferent(sites));
    const std::vector<std::vector<int64_t>> matrices = {model.Numbers(25, -2, 9),
                                                        model.Numbers(25, 0, 9)};
    for (const Node a : sites) {
      for (const Node b : sites) {
        const Node far = model.At(graph.Sum({{a, 5}, {b}}), matrices[model.Draw(0, 5) / 5]);
        model.Minimize(far, model.Draw(-1, 5));
      }
    }
    AddSideConstraints(model, sites);
    return BruteForce(*(problem = &model.Finish()));
  });
}

TEST(Relaxations, GroupsNeverPassTheOptimum) {
  Compare("group_bound", 60, 0.2, [](Stated& model, const Problem*& problem) {
    Graph& graph = model.graph;
    std::vector<Node> all;
    for (int group = 0; group < 2; ++group) {
      std::vector<Node> row = model.Variables(3, model.Draw(2, 3));
      all.insert(all.end(), row.begin(), row.end());
      for (int i = 0; i < 3; ++i) {
        const Node cell = graph.Sum({{row[i], 3}, {row[(i + 1) % 3]}});
        model.Minimize(model.At(cell, model.Numbers(9, 0, 20)), model.Draw(0, 3) == 0 ? -1 : 2);
      }
      for (Node& node : row) node = graph.Sum({{node}}, model.Draw(0, 1));
      // This makes it too wide for a table.
      row.push_back(model.Variable(1, 9));
      row.push_back(graph.Sum({{all[0], 100}}, 10));
      model.Require(graph.AllDifferent(row));
    }
    AddSideConstraints(model, all);
    return BruteForce(*(problem = &model.Finish()));
  });
}

TEST(Relaxations, GroupsPriceAnAllDifferent) {
  Stated model;
  for (int group = 0; group < 2; ++group) {
    const std::vector<Node> row = model.Variables(8, 8);
    model.Require(model.graph.AllDifferent(row));
    for (int i = 1; i < 8; ++i)
      model.Minimize(model.graph.Apply(Operator::kMaximum, {row[i - 1], row[i]}), 10);
  }
  // Each maximum is at least the mean, and the ends count half.
  EXPECT_GE(BoundBy("group_bound", model.Finish()), 2 * 10 * (28 - 7));
}

TEST(Relaxations, SayWhyTheyDoNotFit) {
  Stated model;
  model.Minimize(model.graph.Apply(Operator::kProduct, model.Variables(2, 5)));
  const Problem& problem = model.Finish();
  for (const MethodSpec& spec : kRelaxations) EXPECT_EQ(BoundBy(spec.name, problem), std::nullopt);
}

}  // namespace
}  // namespace trailbound::internal::expr
