#include "search/columns/column_generation.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "base/check.h"
#include "model/evaluate.h"
#include "search/columns/tuning.h"

namespace trailbound::internal {
namespace {

constexpr double kNoEstimate = 1e30;
constexpr int kRoundsARemoval = 8;

}  // namespace

ColumnGeneration::ColumnGeneration(const Context& context, const BlockSplit& split)
    : context_(context),
      meter_(context.meter),
      split_(split),
      lagrangian_(split, context.meter),
      widths_(split.num_blocks(), 1),
      allowed_(split.num_cells()),
      primal_(kNoEstimate),
      dual_(-kNoEstimate) {
  for (const BlockSplit::Link& link : split.links) {
    const auto norm = static_cast<double>(link.norm);
    const double rate = norm / static_cast<double>(split.scale);
    master_.rows.push_back(
        {static_cast<double>(link.low) / norm, static_cast<double>(link.high) / norm,
         static_cast<double>(link.shortage) * rate, static_cast<double>(link.excess) * rate});
  }
  master_.blocks.resize(split.num_blocks());
  master_.duals.resize(split.links.size());
  for (int cell = 0; cell < allowed_.size(); ++cell)
    allowed_[cell] = split.unary[cell] < Pricer::kNever;
}

ColumnGeneration::Place ColumnGeneration::place() const {
  Place place = {allowed_, master_.duals, {}, primal_, dual_, bound_};
  for (const std::vector<MasterColumn>& columns : master_.blocks) {
    std::ranges::copy_if(columns, std::back_inserter(place.mixtures.emplace_back()),
                         [](const MasterColumn& column) { return column.weight > 0; });
    meter_.Charge(50 + 300 * std::ssize(place.mixtures.back()));
  }
  return place;
}

void ColumnGeneration::GoTo(const Place& place) {
  allowed_ = place.allowed;
  master_.duals = place.duals;
  master_.blocks = place.mixtures;
  primal_ = place.primal;
  dual_ = place.dual;
  bound_ = place.bound;
  needs_sifting_ = true;
}

void ColumnGeneration::Transfer(Wire& wire, Place& place) const {
  wire(place.allowed, place.duals, place.primal, place.dual, place.bound);
  TB_CHECK(place.allowed.size() == allowed_.size() && place.duals.size() == master_.rows.size());
  place.mixtures.resize(split_.num_blocks());
  for (std::vector<MasterColumn>& columns : place.mixtures) {
    const size_t count = wire.PassLength(columns.size());
    if (wire.is_reading()) columns.assign(count, {});
    for (MasterColumn& column : columns) {
      wire(column.cells, column.cost, column.weight);
      if (wire.is_reading()) FillEntries(column);
    }
  }
}

void ColumnGeneration::Assign(VarId x, ValueIndex a) {
  for (ValueIndex other = 0; other < context_.problem.variables[x].size; ++other) {
    if (other != a) Remove(x, other);
  }
}

void ColumnGeneration::Remove(VarId x, ValueIndex a) {
  allowed_[split_.Cell(x, a)] = false;
  needs_sifting_ = true;
}

void ColumnGeneration::DropBarredColumns() {
  const auto is_barred = [&](const MasterColumn& column) {
    meter_.Charge(10 + std::ssize(column.cells));
    return !std::ranges::all_of(column.cells, [&](int cell) { return allowed_[cell]; });
  };
  for (std::vector<MasterColumn>& columns : master_.blocks) std::erase_if(columns, is_barred);
  needs_sifting_ = false;
}

void ColumnGeneration::AddColumn(int block, const Assignment& tuple, double cost) {
  const BlockProgram& program = split_.programs[block];
  MasterColumn column = {.cost = cost};
  for (size_t layer = 0; layer < tuple.size(); ++layer)
    column.cells.push_back(split_.Cell(program.variables[layer], tuple[layer]));
  std::vector<MasterColumn>& columns = master_.blocks[block];
  meter_.Charge(200 + 30 * std::ssize(tuple) + 5 * std::ssize(columns));
  if (std::ranges::find(columns, column.cells, &MasterColumn::cells) != columns.end()) return;
  FillEntries(column);
  columns.push_back(std::move(column));
}

void ColumnGeneration::FillEntries(MasterColumn& column) const {
  std::vector<MasterColumn::Entry> terms;
  for (const int cell : column.cells) {
    for (const auto [link, coefficient] : split_.uses[cell]) {
      terms.push_back(
          {link, static_cast<float>(coefficient) / static_cast<float>(split_.links[link].norm)});
    }
  }
  std::ranges::stable_sort(terms, {}, &MasterColumn::Entry::row);
  for (const MasterColumn::Entry& term : terms) {
    if (column.entries.empty() || column.entries.back().row != term.row)
      column.entries.push_back({term.row, 0});
    column.entries.back().coefficient += term.coefficient;
  }
}

void ColumnGeneration::AddAnswer(int block) {
  const Pricer::Answer& answer = lagrangian_.answer(block);
  if (answer.tuple.empty()) return;
  Cost cost = answer.cost;
  for (size_t layer = 0; layer < answer.tuple.size(); ++layer) {
    const int cell = split_.Cell(split_.programs[block].variables[layer], answer.tuple[layer]);
    cost += split_.unary[cell] - lagrangian_.price(cell);
  }
  AddColumn(block, answer.tuple, static_cast<double>(cost) / static_cast<double>(split_.scale));
}

void ColumnGeneration::Learn(const Assignment& solution) {
  for (int block = 0; block < split_.num_blocks(); ++block) {
    const BlockProgram& program = split_.programs[block];
    Assignment tuple;
    double cost = 0;
    for (const VarId x : program.variables) {
      tuple.push_back(solution[x]);
      cost += static_cast<double>(split_.unary[split_.Cell(x, solution[x])]) /
              static_cast<double>(split_.scale);
    }
    for (const int f : program.functions)
      cost += static_cast<double>(EvaluateIn(context_.problem.functions[f], solution));
    meter_.Charge(20 * std::ssize(tuple) * std::ssize(program.functions));
    AddColumn(block, tuple, cost);
  }
  needs_sifting_ = true;
}

// Returns the sum of the prices of the blocks' cheapest tuples that are known.
double ColumnGeneration::PriceAll() {
  std::vector<double> leasts(split_.num_blocks(), kNoEstimate);
  std::vector<double> to_beat(split_.num_blocks(), -kNoEstimate);  // For a block or its copies.
  for (int block = 0; block < split_.num_blocks(); ++block) {
    for (const MasterColumn& column : master_.blocks[block]) {
      leasts[block] = std::min(leasts[block], column.Price(master_.duals));
      meter_.Charge(5 + std::ssize(column.entries));
    }
    double& most = to_beat[lagrangian_.original(block)];
    most = std::max(most, leasts[block]);
  }
  double sum = 0;
  for (int block = 0; block < split_.num_blocks() && !meter_.Stopped(); ++block) {
    if (lagrangian_.original(block) == block) Price(block, to_beat[block]);
    AddAnswer(block);
    const Pricer::Answer& answer = lagrangian_.answer(block);
    const double found = static_cast<double>(answer.cost) / static_cast<double>(split_.scale);
    sum += answer.tuple.empty() ? leasts[block] : std::min(found, leasts[block]);
  }
  return sum;
}

void ColumnGeneration::Price(int block, double least) {
  const auto scale = static_cast<double>(split_.scale);
  const Cost cutoff =
      std::abs(least * scale) < Pricer::kLargest ? std::llround(least * scale) : Pricer::kNever;
  int width = static_cast<int>(Param<"blocks.width">(meter_));
  const Pricer::Answer& answer =
      lagrangian_.Minimize(block, cutoff, {static_cast<int>(Param<"blocks.steps">(meter_)), width});
  while (cutoff == Pricer::kNever && answer.tuple.empty() && answer.bound < cutoff &&
         width < Param<"blocks.most_width">(meter_) && !meter_.Stopped()) {
    lagrangian_.Widen(block, width *= 4);
  }
}

// Closes the gap between each block's best tuple and its bound.
void ColumnGeneration::Certify() {
  const int64_t start = meter_.work();
  for (int block = 0; block < split_.num_blocks() && !meter_.Stopped(); ++block) {
    if (lagrangian_.original(block) != block) {
      AddAnswer(block);
      continue;
    }
    if (lagrangian_.IsExact(block)) continue;
    int& width = widths_[block];
    width = std::max(width / 2, 2 * static_cast<int>(Param<"blocks.width">(meter_)));
    lagrangian_.Widen(block, width);
    while (!lagrangian_.IsExact(block) && width < Param<"blocks.most_width">(meter_) &&
           !meter_.Stopped()) {
      lagrangian_.Widen(block, width *= 4);
    }
    AddAnswer(block);
  }
  proof_work_ += meter_.work() - start;
}

void ColumnGeneration::Retire() {
  const int64_t patience = Param<"blocks.patience">(meter_);
  for (std::vector<MasterColumn>& columns : master_.blocks) {
    for (MasterColumn& column : columns) column.idle = column.weight > 0 ? 0 : column.idle + 1;
    std::erase_if(columns, [&](const MasterColumn& column) { return column.idle > patience; });
  }
}

void ColumnGeneration::Round() {
  if (needs_sifting_) DropBarredColumns();
  const int64_t start = meter_.work();
  lagrangian_.SetPrices(master_.duals, allowed_);
  const double value =
      PriceAll() + static_cast<double>(split_.constant) -
      static_cast<double>(lagrangian_.refund()) / static_cast<double>(split_.scale);
  if (meter_.Stopped()) return;
  pricing_work_ += meter_.work() - start;
  // A proof is costly, so it waits until it would end the node, or has been saved up for.
  const auto cutoff = static_cast<double>(context_.incumbent.cost() - context_.granularity);
  const bool is_due = static_cast<double>(proof_work_) <=
                      Param<"blocks.proof_part">(meter_) * static_cast<double>(pricing_work_);
  if (certifies_ && (value > cutoff + 1e-3 || (is_due && value > static_cast<double>(bound_))))
    Certify();
  if (meter_.Stopped()) return;
  const Cost bound = lagrangian_.Bound();
  bound_ = std::max(bound_, Saturate(Wide{bound + context_.granularity - 1} / context_.granularity *
                                     context_.granularity));
  dual_ = std::max(dual_, value);
  if (IsCutOff()) return;
  if (++rounds_ % kRoundsARemoval == 0 && Param<"blocks.removal">(meter_)) {
    lagrangian_.RemoveCostly(context_.incumbent.cost() - context_.granularity + 1, allowed_);
    DropBarredColumns();
  }
  const double stiffness = Param<"blocks.stiffness">(meter_) * split_.typical_cost;
  proximal_.Solve(stiffness, Param<"blocks.damping">(meter_),
                  static_cast<int>(Param<"blocks.sweeps">(meter_)));
  primal_ = static_cast<double>(split_.constant) + proximal_.Objective();
  if (std::ranges::any_of(master_.blocks, &std::vector<MasterColumn>::empty)) primal_ = kNoEstimate;
  Retire();
}

void ColumnGeneration::Solve(double tolerance, int most_rounds) {
  for (int round = 0; round < most_rounds && !IsCutOff() && !meter_.Stopped(); ++round) {
    Round();
    if (primal_ - dual_ <= tolerance) return;
  }
}

std::vector<double> ColumnGeneration::Fractions() const {
  std::vector<double> fractions(split_.num_cells());
  for (const std::vector<MasterColumn>& columns : master_.blocks) {
    for (const MasterColumn& column : columns) {
      if (column.weight == 0) continue;
      for (const int cell : column.cells) fractions[cell] += column.weight;
      meter_.Charge(std::ssize(column.cells));
    }
  }
  meter_.Charge(3 * std::ssize(fractions));
  return fractions;
}

void ColumnGeneration::OfferHeaviest() {
  Assignment solution(context_.problem.variables.size());
  std::vector<double> sums(master_.rows.size());
  auto cost = static_cast<double>(split_.constant);
  for (int block = 0; block < split_.num_blocks(); ++block) {
    if (master_.blocks[block].empty()) return;
    const MasterColumn& column =
        *std::ranges::max_element(master_.blocks[block], {}, &MasterColumn::weight);
    const std::vector<VarId>& variables = split_.programs[block].variables;
    for (size_t layer = 0; layer < variables.size(); ++layer)
      solution[variables[layer]] = column.cells[layer] - split_.Cell(variables[layer], 0);
    for (const auto [row, coefficient] : column.entries) sums[row] += coefficient;
    cost += column.cost;
  }
  constexpr double kRounding = 1e-4;
  for (size_t row = 0; row < sums.size(); ++row) {
    const MasterRow& own = master_.rows[row];
    cost += std::max({0.0, (own.low - sums[row] - kRounding) * own.shortage,
                      (sums[row] - own.high - kRounding) * own.excess});
  }
  meter_.Charge(10 * std::ssize(solution));
  if (cost >= static_cast<double>(context_.incumbent.cost()) - 0.5) return;
  meter_.Charge(200 * std::ssize(solution));
  context_.incumbent.Offer(solution);
}

}  // namespace trailbound::internal
