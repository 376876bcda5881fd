// The plain functions as cells: counts and sums as sums, small tables as prices and matrices, and
// the rest behind their trackers.
#include <algorithm>
#include <utility>

#include "model/evaluate.h"
#include "model/structure/linear_system.h"
#include "search/graph/invariants/compile.h"
#include "search/graph/invariants/globals.h"

namespace trailbound::internal::graph {
namespace {

class FunctionCompiler {
 public:
  FunctionCompiler(const Problem& problem, Wiring& wiring, Meter& meter)
      : problem_(problem),
        wiring_(wiring),
        meter_(meter),
        index_cells_(problem.variables.size(), kNoCell) {}

  void Run() {
    const LinearSystem linear(problem_, meter_);
    for (int t = 0; t < linear.size() && !meter_.Stopped(); ++t) AddLinearRow(linear, t);
    for (int f = 0; f < std::ssize(problem_.functions) && !meter_.Stopped(); ++f) {
      if (!linear.Covers(f)) AddFunction(problem_.functions[f]);
    }
  }

 private:
  static constexpr int64_t kWorkPerEntry = 20;

  // The variable's value index is this cell's value less its least.
  CellId IndexCell(VarId x) {
    const Domain& domain = wiring_.domains[x];
    if (wiring_.definitions[x] == x && !domain.is_listed()) return x;
    if (index_cells_[x] != kNoCell) return index_cells_[x];
    const Input input = {wiring_.definitions[x]};
    return index_cells_[x] =
               wiring_.AddCell({CellKind::kIndex, x, {0, domain.size() - 1}}, {&input, 1});
  }
  int64_t LeastOf(CellId cell) const { return wiring_.cells[cell].bounds.low; }

  void AddLinearRow(const LinearSystem& linear, int t) {
    std::vector<Input> terms;
    int64_t constant = 0;
    for (const LinearSystem::Part& part : linear.parts(t)) {
      const CellId cell = IndexCell(part.x);
      meter_.Charge(kWorkPerEntry * (part.num_terms + 3));
      if (part.slope != 0) {
        terms.push_back({cell, part.slope});
        constant -= part.slope * LeastOf(cell);
        continue;
      }
      std::vector<Image::Point> points;
      for (const LinearSystem::Term& term : linear.terms(part))
        points.push_back({LeastOf(cell) + term.value, term.coefficient});
      terms.push_back({cell, 1, wiring_.Share(Image(0, std::move(points)))});
    }
    const CellId sum = wiring_.AddSum(terms, constant);
    Goal soft = linear[t].goal;
    expr::Interval allowed;
    if (soft.shortage >= problem_.top) allowed.low = soft.low, soft.shortage = 0;
    if (soft.excess >= problem_.top) allowed.high = soft.high, soft.excess = 0;
    if (soft != linear[t].goal) wiring_.Require(sum, allowed);
    if (soft.shortage > 0 || soft.excess > 0) AddPenalty(sum, soft);
  }

  void AddPenalty(CellId sum, const Goal& goal) {
    constexpr int64_t kMostPrices = 256;
    if (wiring_.cells[sum].num_values() > kMostPrices) {
      const CellId penalty =
          AddFormula({{sum}}, {0, kForbidden}, 0, wiring_,
                     [goal](std::span<const int64_t> at) { return goal.Penalty(at[0]); });
      wiring_.cells[penalty].weight = 1;
      return;
    }
    int64_t value = LeastOf(sum);
    for (double& price : wiring_.PricesOf(sum)) price = static_cast<double>(goal.Penalty(value++));
  }

  void AddFunction(const Function& function) {
    constexpr int64_t kMostEntries = 1 << 20;
    constexpr int64_t kMostMatrixEntries = 1 << 23;
    std::vector<Input> inputs;
    inputs.reserve(function.scope.size());
    for (const VarId x : function.scope) inputs.push_back({IndexCell(x)});
    const Table* const table = function.table();
    if (function.arity() == 0) {
      wiring_.constant_cost += static_cast<double>(EvaluateIn(function, {}));
    } else if (table == nullptr || function.arity() > 2 ||
               NumTuples(table->sizes()) > kMostEntries ||
               (function.arity() == 2 && (function.scope[0] == function.scope[1] ||
                                          wiring_.num_matrix_entries() > kMostMatrixEntries))) {
      AddTracked(problem_, function, inputs, wiring_, meter_);
    } else if (function.arity() == 1) {
      AddUnary(inputs[0].cell, table->DenseCosts());
    } else {
      AddBinary(inputs[0].cell, inputs[1].cell, *table);
    }
  }

  void AddUnary(CellId cell, const std::vector<Cost>& costs) {
    std::vector<int64_t> forbids;
    const std::span<double> prices = wiring_.PricesOf(cell);
    for (size_t a = 0; a < costs.size(); ++a) {
      forbids.push_back(costs[a] >= problem_.top ? 1 : 0);
      if (forbids[a] == 0) prices[a] += static_cast<double>(costs[a]);
    }
    meter_.Charge(kWorkPerEntry * std::ssize(costs));
    if (std::ranges::max(forbids) == 0) return;
    const Input input = {cell, 1, wiring_.Share(Image::Of(LeastOf(cell), forbids))};
    wiring_.Require(wiring_.AddSum({&input, 1}, 0), {0, 0});
  }

  void AddBinary(CellId first, CellId second, const Table& table) {
    const auto [known, is_new] = matrices_.try_emplace(&table);
    auto& [soft, hard] = known->second;
    if (is_new) {
      std::vector<double> costs;
      std::vector<double> forbids;
      for (const Cost cost : table.DenseCosts()) {
        costs.push_back(cost < problem_.top ? static_cast<double>(cost) : 0);
        forbids.push_back(cost < problem_.top ? 0 : 1);
      }
      meter_.Charge(kWorkPerEntry * std::ssize(costs));
      if (std::ranges::max(costs) > 0) soft = wiring_.Share(table.sizes()[1], std::move(costs));
      if (std::ranges::max(forbids) > 0) hard = wiring_.Share(table.sizes()[1], std::move(forbids));
    }
    if (soft != nullptr) wiring_.pair_costs.push_back({first, second, soft, 1});
    if (hard != nullptr)
      wiring_.constraints.push_back({.cell = first, .second = second, .matrix = hard});
  }

  const Problem& problem_;
  Wiring& wiring_;
  Meter& meter_;
  std::vector<CellId> index_cells_;
  std::unordered_map<const Table*, std::pair<const Matrix*, const Matrix*>>
      matrices_;  // Soft and hard.
};

}  // namespace

void CompileFunctions(const Problem& problem, Wiring& wiring, Meter& meter) {
  FunctionCompiler(problem, wiring, meter).Run();
}

}  // namespace trailbound::internal::graph
