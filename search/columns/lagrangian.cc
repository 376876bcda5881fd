#include "search/columns/lagrangian.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

namespace trailbound::internal {

Lagrangian::Lagrangian(const BlockSplit& split, Meter& meter)
    : split_(split), meter_(meter), multipliers_(split.links.size()), prices_(split.num_cells()) {
  for (const BlockProgram& program : split.programs)
    pricers_.emplace_back(program, split.scale, meter);
  originals_.resize(pricers_.size());
  std::iota(originals_.begin(), originals_.end(), 0);
  const auto is_before = [&](int a, int b) {
    const BlockProgram& p = split.programs[a];
    const BlockProgram& q = split.programs[b];
    return std::tie(p.first_cells, p.diagram, p.budgets) <
           std::tie(q.first_cells, q.diagram, q.budgets);
  };
  std::map<int, std::vector<int>, decltype(is_before)> by_program(is_before);
  for (const int block : originals_) {
    if (split.programs[block].variables.size() > 1) by_program[block].push_back(block);
  }
  for (auto& [first, blocks] : by_program) {
    if (blocks.size() > 1) alike_.push_back(std::move(blocks));
  }
}

std::span<const Cost> Lagrangian::PricesOf(int block) const {
  return std::span(prices_).subspan(split_.first_cells[block], split_.programs[block].num_cells());
}

void Lagrangian::FindOriginals() {
  const auto is_before = [&](int a, int b) {
    return std::ranges::lexicographical_compare(PricesOf(a), PricesOf(b));
  };
  for (const std::vector<int>& blocks : alike_) {
    std::set<int, decltype(is_before)> firsts(is_before);
    for (const int block : blocks) originals_[block] = *firsts.insert(block).first;
  }
}

void Lagrangian::SetPrices(std::span<const double> duals, const Cells& allowed) {
  refund_ = 0;
  for (size_t l = 0; l < duals.size(); ++l) {
    const BlockSplit::Link& link = split_.links[l];
    const double scaled =
        duals[l] * static_cast<double>(split_.scale) / static_cast<double>(link.norm);
    const Cost rounded = std::isnan(scaled) ? 0 : std::llround(std::clamp(scaled, -1e18, 1e18));
    multipliers_[l] = std::clamp(rounded, -link.shortage, link.excess);
    refund_ += Wide{multipliers_[l]} * (multipliers_[l] > 0 ? link.high : link.low);
  }
  for (int cell = 0; cell < prices_.size(); ++cell) {
    Cost& price = prices_[cell] = allowed[cell] ? split_.unary[cell] : Pricer::kNever;
    if (price == Pricer::kNever) continue;
    for (const auto [link, coefficient] : split_.uses[cell])
      price += multipliers_[link] * coefficient;
  }
  meter_.Charge(10 * std::ssize(duals) + 3 * std::ssize(prices_) + split_.uses.num_items());
  FindOriginals();
}

const Pricer::Answer& Lagrangian::Minimize(int block, Cost cutoff, Pricer::Effort effort) {
  return pricers_[block].Minimize(PricesOf(block), cutoff, effort);
}

Wide Lagrangian::ScaledBound() const {
  Wide bound = -refund_;
  for (int block = 0; block < split_.num_blocks(); ++block) {
    if (answer(block).bound >= Pricer::kNever) return Wide{kForbidden} * split_.scale;
    bound += answer(block).bound;
  }
  return bound;
}

Cost Lagrangian::Unscaled(Wide bound) const {
  return Saturate(split_.constant + (std::max<Wide>(bound, 0) + split_.scale - 1) / split_.scale);
}

void Lagrangian::RemoveCostly(Cost cutoff, Cells& allowed) {
  const Wide bound = ScaledBound();
  const Wide room = Wide{cutoff - 1 - split_.constant} * split_.scale - bound;
  if (room < 0) return;
  std::vector<Cost> through;
  for (int block = 0; block < pricers_.size(); ++block) {
    pricers_[original(block)].BoundCells(through);
    for (int cell = 0; cell < through.size(); ++cell) {
      if (through[cell] >= Pricer::kNever || through[cell] - answer(block).bound > room) {
        allowed[split_.first_cells[block] + cell] = false;
      }
    }
  }
}

}  // namespace trailbound::internal
