#include "search/columns/blocks/program.h"

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <numeric>
#include <span>
#include <utility>

#include "model/ceiling.h"
#include "model/structure/lists.h"

namespace trailbound::internal {
namespace {

constexpr int64_t kMostArcs = 300'000;  // Of one block.
constexpr int64_t kMostArcsInAll = 8'000'000;
constexpr int64_t kMostWork = 3'000'000;  // On one block's functions.
constexpr int64_t kMostCells = 100'000;
constexpr int64_t kLargestUse = 100'000;

class ProgramMaker {
 public:
  ProgramMaker(const Patterns& patterns, Meter& meter)
      : problem_(patterns.problem),
        linear_(patterns.linear),
        meter_(meter),
        layer_of_(problem_.variables.size()),
        unary_(problem_.num_variables(), [&](auto add) {
          for (const Function& function : problem_.functions) {
            if (function.arity() == 1 && function.table() != nullptr)
              add(function.scope[0], function.table());
          }
        }) {}

  // A linear row that spans at most `widest_window` layers goes into the diagram.
  std::optional<BlockProgram> Make(const Block& block, int widest_window) {
    program_ = {.variables = block.variables, .first_cells = {0}};
    values_.clear();
    factors_.clear();
    bits_ = 0;
    for (const VarId x : block.variables) {
      if (program_.num_cells() + problem_.variables[x].size > kMostCells) return std::nullopt;
      AddLayer(x);
    }
    const int64_t end = meter_.work() + kMostWork;
    for (const int f : block.functions) {
      if (meter_.work() > end || meter_.Stopped()) return std::nullopt;
      if (linear_.Covers(f) ? AddLinearRows(f, widest_window) : AddFactor(f)) {
        program_.functions.push_back(f);
      } else if (MaxAllowedCost(problem_, problem_.functions[f]) == 0) {
        return std::nullopt;  // Tuples that ignore a hard function are of little use.
      }
    }
    if (2 * program_.functions.size() <= block.functions.size()) return std::nullopt;
    for (const BlockProgram::Budget& budget : program_.budgets) DropUnaffordableValues(budget);
    std::optional<Diagram> diagram =
        MakeDiagram(values_, factors_, problem_.top, kMostArcs, meter_);
    if (!diagram.has_value()) return std::nullopt;
    program_.diagram = std::move(*diagram);
    if (program_.diagram.empty()) program_.budgets.clear();
    for (BlockProgram::Budget& budget : program_.budgets) MeasureReach(budget);
    std::erase_if(program_.budgets, [](const BlockProgram::Budget& budget) {
      return budget.least.back() >= budget.free_low && budget.most.back() <= budget.free_high;
    });
    return std::move(program_);
  }

 private:
  void AddLayer(VarId x) {
    layer_of_[x] = static_cast<int>(values_.size());
    std::vector<int>& values = values_.emplace_back();
    for (ValueIndex a = 0; a < problem_.variables[x].size; ++a) {
      const auto forbids = [&](const Table* table) { return table->At({&a, 1}) >= problem_.top; };
      if (std::ranges::none_of(unary_[x], forbids)) values.push_back(static_cast<int>(a));
    }
    program_.first_cells.push_back(program_.Cell(layer_of_[x], problem_.variables[x].size));
  }

  bool AddFactor(int f) {
    std::vector<int> layers;
    for (const VarId x : problem_.functions[f].scope) layers.push_back(layer_of_[x]);
    const std::vector<int> sizes = problem_.SizesOf(problem_.functions[f].scope);
    factors_.push_back(MakeLayerFactor(problem_.functions[f], layers, sizes, problem_.top, meter_));
    meter_.Charge(2000);
    if (factors_.back() != nullptr) return true;
    factors_.pop_back();
    return false;
  }

  // All of the function's, or none.
  bool AddLinearRows(int f, int widest_window) {
    const size_t num_factors = factors_.size();
    const size_t num_budgets = program_.budgets.size();
    const int bits = bits_;
    for (int t = linear_.first(f); t < linear_.first(f + 1); ++t) {
      std::vector<int> layers;
      for (const LinearSystem::Part& part : linear_.parts(t)) layers.push_back(layer_of_[part.x]);
      const int span =
          layers.empty() ? INT32_MAX : std::ranges::max(layers) - std::ranges::min(layers) + 1;
      if (span <= widest_window && (span <= 2 || 2 * span <= values_.size())) {
        factors_.push_back(MakeLayerFactor(linear_, t, layers));
      } else if (!AddBudget(t)) {
        factors_.resize(num_factors);
        program_.budgets.resize(num_budgets);
        bits_ = bits;
        return false;
      }
    }
    return true;
  }

  // The linear row's sum is `base` plus `unit` times the total use.
  bool AddBudget(int t) {
    std::vector<int64_t> uses(program_.num_cells());
    int64_t base = 0;
    int64_t unit = 0;
    int64_t reach = 0;
    for (const LinearSystem::Part& part : linear_.parts(t)) {
      const std::span<int64_t> own(&uses[program_.Cell(layer_of_[part.x], 0)],
                                   problem_.variables[part.x].size);
      for (ValueIndex a = 0; a < own.size(); ++a) own[a] = linear_.Coefficient(part, a);
      const auto [least, most] = std::ranges::minmax(own);
      for (int64_t& use : own) unit = std::gcd(unit, use -= least);
      base += least;
      reach += most - least;
    }
    meter_.Charge(15 * std::ssize(uses));
    unit = std::max<int64_t>(unit, 1);
    if (reach / unit > kLargestUse) return false;

    BlockProgram::Budget budget = {
        .low = INT32_MAX, .high = -1, .free_low = INT32_MAX, .shift = bits_};
    for (const int64_t use : uses) budget.uses.push_back(static_cast<int>(use / unit));
    for (int total = 0; total <= reach / unit; ++total) {
      const Cost penalty = linear_[t].goal.Penalty(base + unit * total);
      budget.penalties.push_back(penalty < problem_.top ? penalty : kForbidden);
      if (penalty >= problem_.top) continue;
      budget.low = std::min(budget.low, budget.high = total);
      if (penalty == 0) budget.free_low = std::min(budget.free_low, budget.free_high = total);
    }
    budget.penalties.resize(budget.high + 1);
    const int width = std::bit_width(static_cast<unsigned>(std::max(budget.high, 0)));
    budget.mask = (uint64_t{1} << width) - 1;
    bits_ += width;
    program_.budgets.push_back(std::move(budget));
    return bits_ < 64;
  }

  void DropUnaffordableValues(const BlockProgram::Budget& budget) {
    for (int layer = 0; layer < values_.size(); ++layer) {
      std::erase_if(values_[layer],
                    [&](int a) { return budget.uses[program_.Cell(layer, a)] > budget.high; });
    }
  }

  void MeasureReach(BlockProgram::Budget& budget) {
    const Diagram& diagram = program_.diagram;
    budget.least.assign(diagram.end(0), 0);
    budget.most.assign(diagram.end(0), 0);
    for (int layer = diagram.num_layers() - 1; layer >= 0; --layer) {
      for (int node = diagram.end(layer + 1); node < diagram.end(layer); ++node) {
        budget.least[node] = INT32_MAX;
        for (const Diagram::Arc& arc : diagram.leaving(node)) {
          const int use = budget.uses[program_.Cell(layer, arc.value)];
          budget.least[node] = std::min(budget.least[node], use + budget.least[arc.to]);
          budget.most[node] = std::max(budget.most[node], use + budget.most[arc.to]);
        }
      }
    }
    meter_.Charge(3 * std::ssize(diagram.arcs));
  }

  const Problem& problem_;
  const LinearSystem& linear_;
  Meter& meter_;
  std::vector<int> layer_of_;
  Lists<const Table*> unary_;
  // Of the block in hand.
  BlockProgram program_;
  std::vector<std::vector<int>> values_;
  std::vector<std::unique_ptr<LayerFactor>> factors_;
  int bits_ = 0;
};

}  // namespace

std::vector<BlockProgram> MakeBlockPrograms(const Patterns& patterns,
                                            const std::vector<Block>& blocks, Meter& meter) {
  constexpr std::array kWidestWindows = {12, 5, 2};
  constexpr size_t kMostFailures = 3;
  std::vector<BlockProgram> programs;
  if (blocks.empty()) return programs;
  ProgramMaker maker(patterns, meter);
  int64_t arcs = 0;
  size_t failures = 0;
  // Blocks tend to be alike, so what was too large for one is not tried on the rest.
  for (size_t b = 0, level = 0; b < blocks.size() && arcs < kMostArcsInAll && !meter.Stopped();
       ++b) {
    std::optional<BlockProgram> program = maker.Make(blocks[b], kWidestWindows[level]);
    while (!program.has_value() && level + 1 < kWidestWindows.size()) {
      program = maker.Make(blocks[b], kWidestWindows[++level]);
    }
    if (!program.has_value() && ++failures > kMostFailures + programs.size()) break;
    if (!program.has_value()) continue;
    arcs += std::ssize(program->diagram.arcs);
    programs.push_back(std::move(*program));
  }
  return programs;
}

}  // namespace trailbound::internal
