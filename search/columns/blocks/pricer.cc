#include "search/columns/blocks/pricer.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>

namespace trailbound::internal {

Pricer::Pricer(const BlockProgram& program, Cost scale, Meter& meter)
    : program_(&program),
      scale_(scale),
      meter_(&meter),
      multipliers_(program.budgets.size()),
      bundle_(std::make_unique<Bundle>(program, scale, meter)),
      rests_(program.diagram.end(0)),
      totals_(program.budgets.size()),
      path_(program.variables.size()) {}

bool Pricer::IsHopeless() const {
  const auto allows_nothing = [](const BlockProgram::Budget& budget) {
    return budget.low > budget.high;
  };
  return program_->diagram.empty() || std::ranges::any_of(program_->budgets, allows_nothing);
}

// The least of penalty(total) - multiplier * total.
Cost Pricer::Conjugate(int r) const {
  const BlockProgram::Budget& budget = program_->budgets[r];
  const Cost multiplier = multipliers_[r];
  if (budget.free_low == budget.low && budget.free_high == budget.high) {
    return -multiplier * (multiplier > 0 ? budget.high : budget.low);
  }
  Cost least = kNever;
  for (int total = budget.low; total <= budget.high; ++total) {
    Lower(least, Scaled(budget.penalties[total]) - multiplier * total);
  }
  meter_->Charge(int64_t{2} * (budget.high - budget.low));
  return least;
}

// Fills in the rests, and returns the Lagrangian bound.
Cost Pricer::Relax() {
  const Diagram& diagram = program_->diagram;
  adjusted_.assign(prices_.begin(), prices_.end());
  conjugates_ = 0;
  for (const int r : active_) {
    conjugates_ += Conjugate(r);
    const Cost multiplier = multipliers_[r];
    const std::vector<int>& uses = program_->budgets[r].uses;
    for (size_t cell = 0; cell < uses.size() && multiplier != 0; ++cell)
      adjusted_[cell] += multiplier * uses[cell];
  }
  for (int layer = diagram.num_layers() - 1; layer >= 0; --layer) {
    const Cost* const prices = &adjusted_[program_->Cell(layer, 0)];
    for (int node = diagram.end(layer + 1); node < diagram.end(layer); ++node) {
      Cost least = kNever;
      for (const Diagram::Arc& arc : diagram.leaving(node)) {
        least = std::min(least, prices[arc.value] + arc.cost * scale_ + rests_[arc.to]);
      }
      rests_[node] = least > kNever / 2 ? kNever : least;
    }
  }
  meter_->Charge(100 + std::ssize(diagram.arcs) + 2 * std::ssize(rests_) +
                 std::ssize(adjusted_) * (1 + std::ssize(active_)) / 2);
  return rests_.back() == kNever ? kNever : rests_.back() + conjugates_;
}

// `cost` leaves out the penalties. Returns whether a further budget now counts.
bool Pricer::Consider(const Assignment& tuple, Cost cost) {
  const size_t num_active = active_.size();
  for (int r = 0; r < totals_.size(); ++r) {
    const BlockProgram::Budget& budget = program_->budgets[r];
    int& total = totals_[r] = 0;
    for (int layer = 0; layer < tuple.size(); ++layer)
      total += budget.uses[program_->Cell(layer, tuple[layer])];
    const Cost penalty = total > budget.high ? kNever : Scaled(budget.penalties[total]);
    cost = std::min(cost + penalty, kNever);
    if (penalty == 0 || std::ranges::count(active_, r) > 0) continue;
    active_.push_back(r);
    bundle_->AddBudget(r);
  }
  meter_->Charge(2 * std::ssize(tuple) * std::ssize(totals_));
  if (cost < kNever / 2 && Lower(limit_, cost)) {
    answer_.cost = cost;
    answer_.tuple = tuple;
  }
  return active_.size() > num_active;
}

void Pricer::FollowShortest() {
  const Diagram& diagram = program_->diagram;
  Cost cost = 0;
  for (int layer = 0, node = diagram.root(); layer < path_.size(); ++layer) {
    const auto is_shortest = [&](const Diagram::Arc& arc) {
      return adjusted_[program_->Cell(layer, arc.value)] + arc.cost * scale_ + rests_[arc.to] ==
             rests_[node];
    };
    const Diagram::Arc& arc = *std::ranges::find_if(diagram.leaving(node), is_shortest);
    cost += prices_[program_->Cell(layer, arc.value)] + arc.cost * scale_;
    path_[layer] = arc.value;
    node = arc.to;
  }
  meter_->Charge(10 * std::ssize(path_));
  Consider(path_, cost);
  if (!active_.empty()) bundle_->AddPath(path_, cost, totals_);
}

// Returns the most that the bound can gain by it.
double Pricer::MoveMultipliers() {
  const double promise = bundle_->Propose(proposal_);
  for (size_t k = 0; k < active_.size(); ++k) {
    const BlockProgram::Budget& budget = program_->budgets[active_[k]];
    const Cost largest =
        kLargest / (budget.most.back() + budget.high + 1) / std::ssize(multipliers_);
    multipliers_[active_[k]] =
        std::clamp<Cost>(std::llround(std::clamp(proposal_[k], -1e18, 1e18)), -largest, largest);
  }
  return promise;
}

const Pricer::Answer& Pricer::Minimize(std::span<const Cost> prices, Cost cutoff, Effort effort) {
  prices_ = prices;
  limit_ = cutoff;
  answer_.cost = kNever;
  answer_.tuple.clear();
  answer_.bound = cutoff;
  if (IsHopeless()) return answer_;

  Cost bound = -kNever;
  std::vector<Cost> best(multipliers_.size());
  bool is_at_best = false;
  bundle_->Reprice(prices);
  for (int step = 0; step <= effort.steps && bound < limit_; ++step) {
    constexpr double kNegligible = 0.02;
    if (MoveMultipliers() < kNegligible * static_cast<double>(scale_) && step > 0) break;
    const Cost relaxed = Relax();
    if (step > 0) bundle_->Judge(static_cast<double>(relaxed - bound));
    is_at_best = relaxed > bound;
    if (is_at_best) {
      bound = relaxed;
      best = multipliers_;
      bundle_->Accept();
    }
    if (relaxed < kNever) FollowShortest();
  }
  answer_.bound = std::min(bound, limit_);
  if (bound > -kNever) multipliers_ = best;
  if (bound < limit_ && !is_at_best) Relax();
  return Widen(effort.width);
}

const Pricer::Answer& Pricer::Widen(int width) {
  while (answer_.bound < limit_ && Sweep(width)) continue;
  return answer_;
}

void Pricer::BoundCells(std::vector<Cost>& bounds) {
  const Diagram& diagram = program_->diagram;
  bounds.assign(program_->num_cells(), kNever);
  if (IsHopeless() || Relax() == kNever) return;
  std::vector<Cost> reached(rests_.size(), kNever);
  reached.back() = conjugates_;
  for (int layer = 0; layer < diagram.num_layers(); ++layer) {
    for (int node = diagram.end(layer + 1); node < diagram.end(layer); ++node) {
      for (const Diagram::Arc& arc : diagram.leaving(node)) {
        const int cell = program_->Cell(layer, arc.value);
        const Cost cost = reached[node] + adjusted_[cell] + arc.cost * scale_;
        if (cost + rests_[arc.to] > kNever / 2) continue;
        Lower(reached[arc.to], cost);
        Lower(bounds[cell], cost + rests_[arc.to]);
      }
    }
  }
  meter_->Charge(3 * std::ssize(diagram.arcs));
}

void Pricer::Insert(const Label& label) {
  const size_t mask = table_.size() - 1;
  size_t slot = (label.totals * 0x9e3779b97f4a7c15 + label.node * 0xc2b2ae3d27d4eb4f) >> 40 & mask;
  for (; table_[slot] >= 0; slot = (slot + 1) & mask) {
    Label& known = next_[table_[slot]];
    if (known.node != label.node || known.totals != label.totals) continue;
    if (label.cost < known.cost) known = label;
    return;
  }
  table_[slot] = static_cast<int>(next_.size());
  next_.push_back(label);
}

void Pricer::Extend(const Label& label, int trace, int layer) {
  for (const Diagram::Arc& arc : program_->diagram.leaving(label.node)) {
    const int cell = program_->Cell(layer, arc.value);
    const Cost paid = arc.cost * scale_;
    // What follows only raises the estimate.
    const Cost relaxed =
        label.estimate - rests_[label.node] + adjusted_[cell] + paid + rests_[arc.to];
    if (relaxed >= limit_ || relaxed > kNever / 2) continue;
    Label next = {conjugates_ + rests_[arc.to],
                  label.cost + prices_[cell] + paid,
                  0,
                  arc.to,
                  trace,
                  arc.value};
    next.estimate += next.cost;
    for (const int r : active_) {
      const BlockProgram::Budget& budget = program_->budgets[r];
      int total = static_cast<int>(label.totals >> budget.shift & budget.mask) + budget.uses[cell];
      const int least = budget.least[arc.to];
      const int most = budget.most[arc.to];
      if (total + least > budget.high || total + most < budget.low) next.estimate = kNever;
      // Totals from which every way on is free have one future, so they become one.
      if (total + least >= budget.free_low && total + most <= budget.free_high) {
        total =
            multipliers_[r] >= 0 ? budget.free_high - most : std::max(0, budget.free_low - least);
      }
      next.totals |= static_cast<uint64_t>(total) << budget.shift;
      next.estimate += multipliers_[r] * total;
    }
    if (next.estimate < std::min(limit_, kNever / 2)) Insert(next);
  }
}

// Returns whether a further budget now counts, so that it is to be done again.
bool Pricer::Sweep(int width) {
  const Diagram& diagram = program_->diagram;
  Cost dropped = kNever;  // The least estimate of a label that was.
  labels_.assign(1, {rests_.back() + conjugates_, 0, 0, diagram.root(), -1, 0});
  traces_.clear();
  for (int layer = 0; layer < diagram.num_layers() && !labels_.empty(); ++layer) {
    size_t arcs = 0;
    for (const Label& label : labels_) arcs += diagram.leaving(label.node).size();
    table_.assign(std::bit_ceil(arcs + arcs / 2 + 1), -1);
    next_.clear();
    for (const Label& label : labels_) {
      traces_.emplace_back(label.trace, label.value);
      Extend(label, static_cast<int>(traces_.size()) - 1, layer);
    }
    meter_->Charge(static_cast<int64_t>(30 + 5 * arcs + next_.size() * (15 + 8 * active_.size())));
    if (meter_->Stopped()) return false;
    if (next_.size() > width) {
      const auto key = [](const Label& label) {
        return std::tuple(label.estimate, label.node, label.totals);
      };
      std::ranges::nth_element(next_, next_.begin() + width, {}, key);
      dropped = std::min(dropped, next_[width].estimate);
      meter_->Charge(15 * std::ssize(next_));
      next_.resize(width);
    }
    labels_.swap(next_);
  }

  const Label* best = nullptr;
  Cost least = limit_;
  for (const Label& label : labels_) {
    Cost cost = label.cost;
    for (const int r : active_) {
      const BlockProgram::Budget& budget = program_->budgets[r];
      cost += Scaled(budget.penalties[label.totals >> budget.shift & budget.mask]);
    }
    if (Lower(least, cost)) best = &label;
  }
  answer_.bound = std::max(answer_.bound, std::min(least, dropped));
  if (best == nullptr) return false;
  std::pair trace(best->trace, best->value);
  for (size_t layer = path_.size(); layer-- > 0; trace = traces_[trace.first])
    path_[layer] = trace.second;
  return Consider(path_, best->cost);
}

}  // namespace trailbound::internal
