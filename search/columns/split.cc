#include "search/columns/split.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <set>
#include <utility>

#include "model/ceiling.h"
#include "model/structure/blocks.h"
#include "search/columns/blocks/pricer.h"

namespace trailbound::internal {
namespace {

class Splitter {
 public:
  Splitter(const Patterns& patterns, Meter& meter)
      : patterns_(patterns),
        problem_(patterns.problem),
        meter_(meter),
        is_inside_(problem_.functions.size()) {}

  std::optional<BlockSplit> Run(bool is_choosy) {
    constexpr int64_t kMostCells = 5'000'000;
    Cost cells = 0;
    for (const Variable& variable : problem_.variables) cells = SaturatingAdd(cells, variable.size);
    if (cells > kMostCells) return std::nullopt;
    std::vector<Block> blocks = FindBlocks(patterns_, meter_);
    if (is_choosy && !AreMost(blocks)) return std::nullopt;
    AddKnapsacks(blocks);
    split_.programs = MakeBlockPrograms(patterns_, blocks, meter_);
    if (is_choosy && !AreMost(split_.programs)) return std::nullopt;
    if (!AddLoneVariables()) return std::nullopt;
    NumberCells();
    int64_t left_out = 0;
    for (int f = 0; f < is_inside_.size() && !meter_.Stopped(); ++f) {
      if (!is_inside_[f] && !Take(f)) ++left_out;
    }
    if (meter_.Stopped() || (is_choosy && 10 * left_out > std::ssize(split_.links)) || !Scale())
      return std::nullopt;
    split_.uses = Lists<BlockSplit::Use>(split_.num_cells(), [&](auto add) {
      for (const auto& [cell, use] : uses_) add(cell, use);
    });
    return std::move(split_);
  }

 private:
  template <typename Blocks>
  bool AreMost(const Blocks& blocks) const {
    size_t held = 0;
    for (const auto& block : blocks) held += block.variables.size();
    return blocks.size() > 1 && 2 * held > problem_.variables.size();
  }

  // A hard sum whose variables weigh differently, so that its LP is not its convex hull.
  bool IsKnapsack(int f) const {
    const LinearSystem& system = patterns_.linear;
    const int row = system.first(f);
    if (!system.Covers(f) || system.first(f + 1) != row + 1 || !system.IsHard(row)) return false;
    std::set<int64_t> weights;
    for (const LinearSystem::Part& part : system.parts(row)) {
      weights.insert(std::abs(part.slope));
      for (const LinearSystem::Term& term : system.terms(part))
        weights.insert(std::abs(term.coefficient));
    }
    weights.erase(0);
    return system.parts(row).size() > 2 && weights.size() > 1;
  }

  // Makes a block of each that shares no variable with another block.
  void AddKnapsacks(std::vector<Block>& blocks) const {
    std::vector<bool> is_held(problem_.variables.size());
    for (const Block& block : blocks) {
      for (const VarId x : block.variables) is_held[x] = true;
    }
    for (int f = 0; f < std::ssize(problem_.functions); ++f) {
      const std::vector<VarId>& scope = problem_.functions[f].scope;
      if (std::ranges::any_of(scope, [&](VarId x) { return is_held[x]; }) || !IsKnapsack(f))
        continue;
      for (const VarId x : scope) is_held[x] = true;
      blocks.push_back({scope, {f}});
    }
  }

  bool AddLoneVariables() {
    std::vector<bool> is_held(problem_.variables.size());
    for (const BlockProgram& program : split_.programs) {
      for (const VarId x : program.variables) is_held[x] = true;
      for (const int f : program.functions) {
        is_inside_[f] = true;
        ceiling_ = SaturatingAdd(ceiling_, MaxAllowedCost(problem_, problem_.functions[f]));
      }
    }
    for (VarId x = 0; x < is_held.size(); ++x) {
      if (is_held[x]) continue;
      std::vector<int> values(problem_.variables[x].size);
      for (int a = 0; a < values.size(); ++a) values[a] = a;
      std::optional<Diagram> diagram = MakeDiagram({values}, {}, problem_.top, INT32_MAX, meter_);
      if (!diagram.has_value()) return false;
      split_.programs.push_back({.variables = {x},
                                 .first_cells = {0, static_cast<int>(values.size())},
                                 .diagram = std::move(*diagram)});
    }
    return true;
  }

  void NumberCells() {
    split_.first_cells = {0};
    split_.variable_cells.resize(problem_.variables.size());
    for (const BlockProgram& program : split_.programs) {
      for (int layer = 0; layer < program.variables.size(); ++layer) {
        split_.variable_cells[program.variables[layer]] =
            split_.num_cells() + program.Cell(layer, 0);
      }
      split_.first_cells.push_back(split_.num_cells() + program.num_cells());
    }
    split_.unary.resize(split_.num_cells());
  }

  bool Take(int f) {
    const Function& function = problem_.functions[f];
    const LinearSystem& linear = patterns_.linear;
    meter_.Charge(100);
    if (linear.Covers(f)) {
      for (int t = linear.first(f); t < linear.first(f + 1); ++t) LinkLinearRow(t);
    } else if (function.table() == nullptr) {
      return false;
    } else if (function.arity() == 0) {
      split_.constant = SaturatingAdd(split_.constant, function.table()->At({}));
    } else if (function.arity() == 1) {
      for (ValueIndex a = 0; a < problem_.variables[function.scope[0]].size; ++a) {
        Cost& cost = split_.unary[split_.Cell(function.scope[0], a)];
        cost = SaturatingAdd(cost, function.table()->At({&a, 1}));
      }
    } else {
      return LinkTuples(function);
    }
    return true;
  }

  void LinkLinearRow(int t) {
    const LinearSystem& linear = patterns_.linear;
    const Goal& goal = linear[t].goal;
    BlockSplit::Link link;
    int64_t least = 0;
    int64_t most = 0;
    for (const LinearSystem::Part& part : linear.parts(t)) {
      int64_t low = INT64_MAX;
      int64_t high = INT64_MIN;
      for (ValueIndex a = 0; a < problem_.variables[part.x].size; ++a) {
        const int64_t coefficient = linear.Coefficient(part, a);
        low = std::min(low, coefficient);
        high = std::max(high, coefficient);
        link.norm = std::max(link.norm, std::abs(coefficient));
        if (coefficient != 0) AddUse(split_.Cell(part.x, a), coefficient);
      }
      meter_.Charge(10 * problem_.variables[part.x].size);
      least += low;
      most += high;
    }
    // Every shape but a step is convex, so its first unit is its cheapest.
    const auto slope = [&](int64_t edge, int direction, int64_t reach) -> Cost {
      if (reach <= 0) return 0;
      const Cost first = goal.Penalty(edge + direction);
      if (first >= problem_.top) return kForbidden;
      return goal.shape == Goal::Shape::kStep ? first / reach : first;
    };
    link.low = std::min(std::max(goal.low, least), goal.high);
    link.high = std::max(std::min(goal.high, most), link.low);
    if (goal.low <= goal.high) {
      link.shortage = slope(link.low, -1, link.low - least);
      link.excess = slope(link.high, 1, most - link.high);
    }
    reach_ += Wide{link.norm} * std::ssize(linear.parts(t));
    split_.links.push_back(link);
  }

  // A tuple's cost is due once all its cells are chosen, which holds for one tuple at a time.
  bool LinkTuples(const Function& function) {
    constexpr int64_t kMostTuples = 1024;
    constexpr int64_t kMostLinks = 32;
    const std::vector<int> sizes = problem_.SizesOf(function.scope);
    if (NumTuples(sizes) > kMostTuples) return false;
    const std::vector<Cost> costs = function.table()->DenseCosts();
    meter_.Charge(5 * std::ssize(costs));
    if (std::ssize(costs) - std::ranges::count(costs, 0) > kMostLinks) return false;
    for (size_t index = 0; index < costs.size(); ++index) {
      if (costs[index] == 0) continue;
      size_t rest = index;
      for (size_t i = sizes.size(); i-- > 0; rest /= sizes[i]) {
        AddUse(split_.Cell(function.scope[i], static_cast<ValueIndex>(rest % sizes[i])), 1);
      }
      reach_ += function.arity();
      split_.links.push_back({.high = function.arity() - 1,
                              .excess = costs[index] < problem_.top ? costs[index] : kForbidden});
    }
    return true;
  }

  void AddUse(int cell, int64_t coefficient) {
    uses_.emplace_back(cell, BlockSplit::Use{static_cast<int>(split_.links.size()), coefficient});
  }

  bool Scale() {
    constexpr Cost kFinestScale = 1 << 16;
    double logarithms = 0;
    int64_t count = 0;
    const auto sample = [&](Cost cost, int64_t times = 1) {
      if (cost == 0 || cost >= problem_.top) return;
      logarithms += std::log(static_cast<double>(cost) * static_cast<double>(times));
      ++count;
    };
    for (const Cost cost : split_.unary) {
      if (cost < problem_.top) ceiling_ = SaturatingAdd(ceiling_, cost);
      sample(cost);
    }
    for (const BlockSplit::Link& link : split_.links) {
      sample(link.shortage, link.norm);
      sample(link.excess, link.norm);
    }
    split_.typical_cost = count > 0 ? std::exp(logarithms / static_cast<double>(count)) : 1;
    const auto steepest = static_cast<Cost>(Pricer::kLargest / 2 / (reach_ + 1));
    split_.scale = std::min(kFinestScale, Pricer::kLargest / 2 / (ceiling_ + 1));
    if (split_.scale == 0 || steepest == 0) return false;
    for (Cost& cost : split_.unary)
      cost = cost < problem_.top ? cost * split_.scale : Pricer::kNever;
    for (BlockSplit::Link& link : split_.links) {
      link.shortage = std::min(SaturatingMultiply(link.shortage, split_.scale), steepest);
      link.excess = std::min(SaturatingMultiply(link.excess, split_.scale), steepest);
    }
    return true;
  }

  const Patterns& patterns_;
  const Problem& problem_;
  Meter& meter_;
  BlockSplit split_;
  std::vector<bool> is_inside_;
  std::vector<std::pair<int, BlockSplit::Use>> uses_;
  Cost ceiling_ = 0;  // Of the blocks' own costs.
  Wide reach_ = 0;    // The most that all the links' sums come to.
};

}  // namespace

std::optional<BlockSplit> SplitIntoBlocks(const Patterns& patterns, bool is_choosy, Meter& meter) {
  return Splitter(patterns, meter).Run(is_choosy);
}

}  // namespace trailbound::internal
