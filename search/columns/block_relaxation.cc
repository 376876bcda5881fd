#include "search/columns/block_relaxation.h"

#include <utility>

#include "search/columns/tuning.h"

namespace trailbound::internal {

std::unique_ptr<BlockRelaxation> BlockRelaxation::Make(const Problem& problem, Meter& meter) {
  const Patterns patterns(problem, meter);
  if (meter.Stopped()) return nullptr;
  std::optional<BlockSplit> split = SplitIntoBlocks(patterns, /*is_choosy=*/false, meter);
  return split ? std::make_unique<BlockRelaxation>(problem, meter, *std::move(split)) : nullptr;
}

BlockRelaxation::BlockRelaxation(const Problem& problem, Meter& meter, BlockSplit split)
    : cutoff_(problem, kForbidden),
      context_{problem, cutoff_, meter},
      split_(std::move(split)),
      generation_(context_, split_),
      places_{generation_.place()} {}

void BlockRelaxation::GoToNode() {
  if (std::ssize(places_) == num_places_) return;
  places_.resize(num_places_);
  generation_.GoTo(places_.back());
}

Cost BlockRelaxation::Propagate(State& state) {
  GoToNode();
  bool is_new = num_places_ == 1;
  for (VarId x = 0; x < state.num_variables(); ++x) {
    for (ValueIndex a = 0; a < state.domain(x).capacity(); ++a) {
      if (state.domain(x).Contains(a) || !generation_.allowed()[split_.Cell(x, a)]) continue;
      generation_.Remove(x, a);
      is_new = true;
    }
  }
  Meter& meter = context_.meter;
  meter.Charge(split_.num_cells());
  if (!is_new) return generation_.bound();
  for (int64_t round = 0; round < Param<"blocks.root_rounds">(meter); ++round) {
    generation_.Round();
    if (generation_.IsTight() || generation_.bound() >= state.upper_bound() || meter.Stopped())
      break;
  }
  places_.push_back(generation_.place());
  state.trail().Set(num_places_, num_places_ + 1);
  return generation_.bound();
}

std::vector<double> BlockRelaxation::Fractions() {
  GoToNode();
  const std::vector<double> by_cell = generation_.Fractions();
  std::vector<double> fractions;
  for (VarId x = 0; x < context_.problem.num_variables(); ++x) {
    const auto first = by_cell.begin() + split_.Cell(x, 0);
    fractions.insert(fractions.end(), first, first + context_.problem.variables[x].size);
  }
  return fractions;
}

}  // namespace trailbound::internal
