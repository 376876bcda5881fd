#include "search/columns/column_dive.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "search/columns/tuning.h"

namespace trailbound::internal {

double ColumnDive::Settle() {
  const Meter& meter = context_.meter;
  generation_.Solve(Param<"blocks.dive_tolerance">(meter) * generation_.split().typical_cost,
                    static_cast<int>(Param<"blocks.dive_rounds">(meter) + (is_hasty_ ? 1 : 0)) /
                        (is_hasty_ ? 2 : 1));
  return generation_.IsCutOff() ? static_cast<double>(kForbidden)
                                : (generation_.dual() + generation_.primal()) / 2;
}

// Frees some blocks, or the same stretch of every block.
void ColumnDive::KeepPartOfBest() {
  const Assignment best = *context_.incumbent.solution();
  const BlockSplit& split = generation_.split();
  generation_.Learn(best);
  const bool by_blocks = random_.Below(2) == 0;
  const double start = std::clamp(random_.Fraction() - free_part_ / 2, 0.0, 1 - free_part_);
  for (const BlockProgram& program : split.programs) {
    const auto length = static_cast<double>(program.variables.size());
    if (length == 1 || (by_blocks && random_.Fraction() < free_part_)) continue;
    for (int layer = 0; layer < length; ++layer) {
      const VarId x = program.variables[layer];
      const bool is_free =
          !by_blocks && layer >= start * length - 0.5 && layer < (start + free_part_) * length;
      if (!is_free && generation_.allowed()[split.Cell(x, best[x])]) generation_.Assign(x, best[x]);
    }
  }
}

void ColumnDive::StartHastily() {
  is_hasty_ = true;
  cost_before_ = context_.incumbent.cost();
  steps_ = 0;
}

void ColumnDive::Start() {
  is_hasty_ = false;
  cost_before_ = context_.incumbent.cost();
  steps_ = 0;
  level_ = generation_.dual();
  if (dives_++ % Param<"blocks.dives_a_whole">(context_.meter) != 0 &&
      context_.incumbent.has_solution()) {
    KeepPartOfBest();
    Settle();
    level_ = Settle();
  }
}

void ColumnDive::Transfer(Wire& wire) {
  wire(dives_, free_part_);
  if (wire.is_reading()) random_ = SplitMix(context_.seed + dives_);
}

// The likeliest value of each variable that the mixtures leave open, the surest first.
std::vector<ColumnDive::Candidate> ColumnDive::Candidates() {
  constexpr double kWhole = 0.98;
  const double noise = dives_ > 1 ? 0.1 : 1e-3;
  const BlockSplit& split = generation_.split();
  const std::vector<double> fractions = generation_.Fractions();
  std::vector<Candidate> candidates;
  for (int block = 0; block < split.num_blocks(); ++block) {
    const std::vector<VarId>& variables = split.programs[block].variables;
    for (int layer = 0; layer < variables.size(); ++layer) {
      const auto first = fractions.begin() + split.Cell(variables[layer], 0);
      const auto best =
          std::max_element(first, first + context_.problem.variables[variables[layer]].size);
      if (*best > 0 && *best < kWhole)
        candidates.push_back(
            {*best + noise * random_.Fraction(), block, layer, variables[layer], best - first});
    }
  }
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::sureness);
  context_.meter.Charge(60 * std::ssize(candidates));
  return candidates;
}

// Passes over a value that no tuple of the mixture has along with those fixed before it.
void ColumnDive::Fix(const std::vector<Candidate>& candidates, size_t count) {
  const BlockSplit& split = generation_.split();
  const auto is_allowed = [&](int cell) { return generation_.allowed()[cell]; };
  for (const Candidate& candidate : std::span(candidates).first(count)) {
    const VarId x = candidate.x;
    const auto supports = [&](const MasterColumn& column) {
      return column.weight > 0 && column.cells[candidate.layer] == split.Cell(x, candidate.value) &&
             std::ranges::all_of(column.cells, is_allowed);
    };
    if (std::ranges::any_of(generation_.columns(candidate.block), supports))
      generation_.Assign(x, candidate.value);
    context_.meter.Charge(500);
  }
}

// A part in which nothing better can lie was too small, and one that was dived in vain too large.
bool ColumnDive::Finish(bool is_cut_off) {
  constexpr double kChange = 1.08;
  if (context_.incumbent.cost() < cost_before_) return false;
  free_part_ = std::clamp(is_cut_off && steps_ <= 1 ? free_part_ * kChange : free_part_ / kChange,
                          0.05, 0.9);
  return false;
}

bool ColumnDive::Step() {
  const auto hopeless = static_cast<double>(context_.incumbent.cost() - context_.granularity) + 0.1;
  if (generation_.IsCutOff() || generation_.dual() > hopeless + 0.5)
    return Finish(/*is_cut_off=*/true);
  generation_.OfferHeaviest();
  const std::vector<Candidate> candidates = Candidates();
  if (candidates.empty() || steps_ > generation_.split().num_cells())
    return Finish(/*is_cut_off=*/false);
  ++steps_;
  const ColumnGeneration::Place before = generation_.place();
  const double harmless = std::min(hopeless, level_ + Param<"blocks.harmless">(context_.meter) *
                                                          generation_.split().typical_cost);
  const double stride =
      std::min(Param<"blocks.stride">(context_.meter) * (is_hasty_ ? 1.5 : 1), 1.0);
  const auto count =
      static_cast<size_t>(std::ceil(stride * static_cast<double>(candidates.size())));
  Fix(candidates, count);
  double level = Settle();
  if (level > (is_hasty_ ? hopeless : harmless)) {
    // Fewer of them, or else the other side of the one.
    const ColumnGeneration::Place after = generation_.place();
    generation_.GoTo(before);
    if (count > 1) {
      Fix(candidates, (count + 3) / 4);
    } else {
      generation_.Remove(candidates[0].x, candidates[0].value);
    }
    if (const double other = Settle(); other < level) {
      level = other;
    } else {
      generation_.GoTo(after);
    }
  }
  level_ = level;
  return true;
}

}  // namespace trailbound::internal
