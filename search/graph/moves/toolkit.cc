// What the moves know of the variables: which are counted together, and which are pairs.
#include <algorithm>
#include <cmath>
#include <functional>

#include "absl/container/flat_hash_set.h"
#include "search/graph/moves/moves.h"

namespace trailbound::internal::graph {
namespace {

std::vector<int64_t> FindRadices(const expr::Graph& graph, int num_variables) {
  std::vector<int64_t> radices(num_variables);
  for (int i = 0; i < graph.size(); ++i) {
    const expr::Entry& entry = graph[expr::Node{i}];
    if (entry.kind != expr::Kind::kOperation ||
        (entry.op() != expr::Operator::kQuotient && entry.op() != expr::Operator::kRemainder))
      continue;
    const expr::Entry& number = graph[entry.operands[0]];
    const expr::Entry& divisor = graph[entry.operands[1]];
    if (number.kind == expr::Kind::kVariable && number.low >= 0 &&
        divisor.kind == expr::Kind::kConstant && divisor.low > 1) {
      radices[graph.IdOf(entry.operands[0])] = divisor.low;
    }
  }
  return radices;
}

// A tenth of a wide input's range counts as one step of it.
double UnitWeight(const Wiring& wiring, const Constraint& constraint) {
  constexpr double kStepsPerRange = 10;
  if (constraint.cell == kNoCell || constraint.matrix != nullptr) return 1;
  const CellSpec& spec = wiring.cells[constraint.cell];
  const auto step_of = [&](CellId cell) {
    return std::max(1.0, static_cast<double>(wiring.cells[cell].num_values()) / kStepsPerRange);
  };
  if (spec.kind == CellKind::kGlobal) return 1 / wiring.global_units[spec.detail];
  if (spec.kind != CellKind::kSum || spec.num_inputs == 0) return 1 / step_of(constraint.cell);
  double total = 0;
  for (const auto& [cell, coefficient, image] : wiring.InputsOf(constraint.cell)) {
    total += std::abs(static_cast<double>(coefficient)) *
             (image ? static_cast<double>(image->most() - image->least()) : step_of(cell));
  }
  return total > 0 ? spec.num_inputs / total : 1;
}

}  // namespace

Toolkit::Toolkit(Walk& own_walk, const expr::Graph& graph, const expr::Rows& own_rows)
    : walk(own_walk),
      rows(own_rows),
      free(walk.FreeVariables()),
      radices(FindRadices(graph, walk.wiring().num_variables())),
      repairer(walk, radices),
      scores(PairScores::Make(walk)) {
  const Wiring& wiring = walk.wiring();
  for (const Constraint& constraint : wiring.constraints) {
    unit_weights.push_back(UnitWeight(wiring, constraint));
    if (constraint.cell == kNoCell || constraint.matrix != nullptr) continue;
    const CellSpec& spec = wiring.cells[constraint.cell];
    if (spec.kind == CellKind::kGlobal && walk.state().GlobalOf(constraint.cell).IsSymmetric() &&
        constraint.range.low == spec.num_inputs) {
      permutations.push_back(wiring.InputsOf(constraint.cell));
    }
  }
  FindGroups();
}

// A variable keeps only its largest groups, since the small ones are windows of those.
void Toolkit::FindGroups() {
  constexpr size_t kGroupsPerVariable = 6;
  constexpr size_t kMostInputsOfPart = 2;
  const Wiring& wiring = walk.wiring();
  // The free variable that stands for each cell, if it reads few: the one with the most values.
  std::vector<VarId> leaders(wiring.num_cells(), -1);
  absl::flat_hash_set<std::vector<VarId>> seen;
  for (CellId cell = 0; cell < wiring.num_cells(); ++cell) {
    if (walk.IsFree(cell)) leaders[cell] = cell;
    std::vector<VarId> group;
    for (const Input& input : wiring.InputsOf(cell)) {
      if (leaders[input.cell] >= 0) group.push_back(leaders[input.cell]);
    }
    std::ranges::sort(group);
    group.erase(std::unique(group.begin(), group.end()), group.end());
    if (group.empty()) continue;
    if (group.size() <= kMostInputsOfPart) {
      leaders[cell] = std::ranges::max(group, {}, [&](VarId x) { return walk.domain(x).size(); });
    } else if (wiring.cells[cell].kind != CellKind::kElement && seen.insert(group).second) {
      groups.push_back(std::move(group));
    }
  }
  walk.meter().Charge(30 * (wiring.num_cells() + std::ssize(wiring.inputs)));
  std::ranges::stable_sort(groups, std::greater(), &std::vector<VarId>::size);
  groups_of_ = Lists<int>(wiring.num_variables(), [&](auto add) {
    std::vector<size_t> counts(wiring.num_variables());
    for (int g = 0; g < std::ssize(groups); ++g) {
      for (const VarId x : groups[g]) {
        if (counts[x]++ < kGroupsPerVariable) add(x, g);
      }
    }
  });
  for (const VarId x : free) {
    if (!groups_of_[x].empty()) grouped.push_back(x);
  }
}

VarId Toolkit::DrawPartner(VarId x) {
  return groups_of_[x].empty() ? x : walk.random().Pick(groups[walk.random().Pick(groups_of_[x])]);
}

bool Toolkit::Exchange(VarId x, VarId y, bool whole) {
  const int64_t a = walk.value(x);
  const int64_t b = walk.value(y);
  if (a != b && (!walk.domain(y).Contains(a) || !walk.IsFree(y) || !repairer.Make(x, b) ||
                 !repairer.Make(y, a)))
    return false;
  const VarId u = rows.companions[x];
  const VarId v = rows.companions[y];
  if (whole && u >= 0 && v >= 0) Exchange(u, v, /*whole=*/false);
  return true;
}

}  // namespace trailbound::internal::graph
