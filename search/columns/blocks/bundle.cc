#include "search/columns/blocks/bundle.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace trailbound::internal {

void Bundle::AddBudget(int r) {
  const BlockProgram::Budget& budget = program_.budgets[r];
  const double norm = std::max(1, std::ranges::max(budget.uses));
  const auto cheapest =
      static_cast<int>(std::ranges::min_element(budget.penalties) - budget.penalties.begin());
  const int low = std::min(budget.free_low, cheapest);
  const int high = std::max(budget.free_high, cheapest);
  const auto slope = [&](int edge, int beyond) {
    if (beyond < budget.low || beyond > budget.high) return std::numeric_limits<double>::infinity();
    return norm * scale_ * static_cast<double>(budget.penalties[beyond] - budget.penalties[edge]);
  };
  master_.rows.push_back({low / norm, high / norm, slope(low, low - 1), slope(high, high + 1)});
  master_.duals.push_back(0);
  proposal_ = master_.duals;
  budgets_.push_back(r);
  norms_.push_back(norm);
  master_.blocks[0].clear();
  own_costs_.clear();
}

void Bundle::Reprice(std::span<const Cost> prices) {
  prices_ = prices;
  for (size_t k = 0; k < own_costs_.size(); ++k) {
    MasterColumn& path = master_.blocks[0][k];
    path.cost = own_costs_[k];
    for (const int cell : path.cells) path.cost += static_cast<double>(prices[cell]);
    meter_.Charge(2 * std::ssize(path.cells));
  }
}

void Bundle::AddPath(const Assignment& path, Cost cost, std::span<const int> totals) {
  std::vector<MasterColumn>& paths = master_.blocks[0];
  for (MasterColumn& other : paths) other.idle = other.weight > 0 ? 0 : other.idle + 1;
  size_t place = paths.size();
  if (paths.size() < 6 + 2 * budgets_.size()) {
    paths.emplace_back();
    own_costs_.push_back(0);
  } else {
    place = std::ranges::max_element(
                paths, {}, [](const MasterColumn& other) { return other.idle - other.weight; }) -
            paths.begin();
  }
  MasterColumn& column = paths[place];
  column.cost = static_cast<double>(cost);
  column.weight = column.idle = 0;
  column.cells.clear();
  column.entries.clear();
  for (int layer = 0; layer < path.size(); ++layer)
    cost -= prices_[column.cells.emplace_back(program_.Cell(layer, path[layer]))];
  own_costs_[place] = static_cast<double>(cost);
  for (int k = 0; k < budgets_.size(); ++k)
    column.entries.push_back({k, static_cast<float>(totals[budgets_[k]] / norms_[k])});
  meter_.Charge(50 + 4 * std::ssize(path));
}

double Bundle::Model(const std::vector<double>& duals) const {
  double least = std::numeric_limits<double>::infinity();
  for (const MasterColumn& path : master_.blocks[0]) least = std::min(least, path.Price(duals));
  for (size_t k = 0; k < duals.size(); ++k)
    least -= duals[k] * (duals[k] > 0 ? master_.rows[k].high : master_.rows[k].low);
  return least;
}

double Bundle::Propose(std::vector<double>& multipliers) {
  constexpr int kSweeps = 12;
  promised_ = 0;
  proposal_ = master_.duals;
  if (!own_costs_.empty() && !budgets_.empty()) {
    if (stiffness_ == 0)
      stiffness_ = scale_ + 0.1 * std::abs(master_.blocks[0][0].cost) /
                                static_cast<double>(program_.variables.size());
    proximal_.Solve(stiffness_, 0, kSweeps);
    proposal_ = proximal_.slopes();
    promised_ = Model(proposal_) - Model(master_.duals);
    if (promised_ <= 0) proposal_ = master_.duals;
  }
  multipliers.resize(proposal_.size());
  for (size_t k = 0; k < proposal_.size(); ++k) multipliers[k] = proposal_[k] / norms_[k];
  return promised_;
}

void Bundle::Judge(double gain) {
  constexpr double kStiffest = 1e15;
  const double factor = gain > 0.7 * promised_ ? 2 : gain < -promised_ ? 0.6 : 1;
  stiffness_ = std::clamp(stiffness_ * factor, scale_ / 100, kStiffest);
}

}  // namespace trailbound::internal
