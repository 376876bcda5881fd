#include "search/learning/relaxation/cliques.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "search/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

struct Rival {
  View view;
  bool covered = false;
};

// By view, in order: those that cannot be raised along with it.
std::vector<std::vector<Rival>> RivalsOf(Solver& solver, int num_variables) {
  const auto is_open = [&](View view) {
    return view.variable() < num_variables && !solver.bounds().IsFixed(view);
  };
  std::vector<std::vector<Rival>> rivals(2 * num_variables);
  for (View view; view.index < 2 * num_variables && !solver.interrupted(); ++view.index) {
    if (!is_open(view)) continue;
    // The relation is symmetric, so each list is filled from the other end, and comes out in order.
    solver.boolean_clauses().ForEachImplied(view, [&](View implied) {
      solver.meter().Charge(20);
      if (!is_open(implied)) return;
      std::vector<Rival>& others = rivals[(-implied).index];
      if (others.empty() || others.back().view != view) others.push_back({view});
    });
  }
  return rivals;
}

}  // namespace

std::vector<std::vector<View>> CoverByCliques(Solver& solver, int num_variables) {
  constexpr int64_t kTimesReading = 30;
  constexpr int64_t kMostWork = 300'000'000;
  Meter& meter = solver.meter();
  const int64_t start = meter.work();
  std::vector<std::vector<Rival>> rivals = RivalsOf(solver, num_variables);
  const int64_t until_work =
      meter.work() + (Param<"learning.cliques">(meter)
                          ? std::min(kMostWork, kTimesReading * (meter.work() - start))
                          : 0);
  std::vector<std::vector<View>> cliques;
  std::vector<int> opposed(
      rivals.size());  // By view: how many of the clique's members it excludes.
  std::vector<bool> is_member(rivals.size());
  for (View first; first.index < std::ssize(rivals) && !solver.interrupted(); ++first.index) {
    for (const Rival& second : rivals[first.index]) {
      if (second.covered || second.view < first) continue;
      std::vector<View>& clique = cliques.emplace_back(std::vector{first, second.view});
      if (meter.work() >= until_work) continue;
      const auto join = [&](View member) {
        is_member[member.index] = true;
        meter.Charge(5 * std::ssize(rivals[member.index]));
        for (const Rival& rival : rivals[member.index]) ++opposed[rival.view.index];
      };
      join(first);
      join(second.view);
      for (const bool covered : {false, true}) {
        for (const Rival& rival : rivals[first.index]) {
          if (rival.covered != covered || opposed[rival.view.index] < std::ssize(clique)) continue;
          join(clique.emplace_back(rival.view));
        }
      }
      for (const View member : clique) {
        for (Rival& rival : rivals[member.index]) {
          opposed[rival.view.index] = 0;
          rival.covered |= is_member[rival.view.index];
        }
      }
      for (const View member : clique) is_member[member.index] = false;
    }
  }
  return cliques;
}

}  // namespace trailbound::internal::learning
