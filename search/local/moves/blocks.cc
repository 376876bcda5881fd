// A block's cheapest tuple as a move.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "model/ceiling.h"
#include "search/columns/blocks/pricer.h"
#include "search/columns/blocks/program.h"
#include "search/local/moves/move.h"

namespace trailbound::internal {
namespace {

class BlockMove final : public Move {
 public:
  explicit BlockMove(Walk& walk)
      : walk_(walk),
        programs_(MakeBlockPrograms(walk.landscape().patterns(), walk.meter())),
        block_of_(walk.values().size(), -1),
        is_inside_(walk.landscape().patterns().problem.functions.size()) {
    const Problem& problem = walk.landscape().patterns().problem;
    for (const BlockProgram& program : programs_) {
      Cost ceiling = 0;
      for (const int f : program.functions)
        ceiling = SaturatingAdd(ceiling, MaxAllowedCost(problem, problem.functions[f]));
      if (ceiling > Pricer::kLargest / 2 / kScale) continue;
      for (const VarId x : program.variables) block_of_[x] = static_cast<int>(pricers_.size());
      pricers_.emplace_back(program, kScale, walk.meter());
    }
    widths_.assign(pricers_.size(), kNarrowest);
  }

  bool applies() const { return !pricers_.empty(); }

  void Step() override {
    constexpr int kWidest = 2048;
    Landscape& landscape = walk_.landscape();
    const int b = Choose();
    const BlockProgram& program = pricers_[b].program();
    SetPrices(program);
    const Pricer::Answer& answer = pricers_[b].Minimize(
        prices_, Pricer::kNever, {widths_[b] > kNarrowest ? 8 : 3, widths_[b]});
    widths_[b] = answer.tuple.empty() ? std::min(2 * widths_[b], kWidest)
                                      : std::max(widths_[b] * 7 / 8, kNarrowest);
    changes_.clear();
    for (size_t layer = 0; layer < answer.tuple.size(); ++layer) {
      const VarId x = program.variables[layer];
      if (landscape.IsFree(x)) changes_.push_back({x, answer.tuple[layer]});
    }
    walk_.Attempt(changes_);
  }

 private:
  static constexpr Cost kScale = 256;
  static constexpr int kNarrowest = 12;

  // While something is broken, mostly the block that it is in.
  int Choose() {
    const Landscape& landscape = walk_.landscape();
    SplitMix& random = walk_.random();
    if (!landscape.is_feasible()) {
      const VarId x = landscape.Culprit(random.Pick(landscape.violations().broken()), random);
      if (x >= 0 && block_of_[x] >= 0) return block_of_[x];
    }
    return random.Below(static_cast<int>(pricers_.size()));
  }

  // A little noise breaks ties, and more makes the best tuple one of the good ones.
  void SetPrices(const BlockProgram& program) {
    Landscape& landscape = walk_.landscape();
    const double largest = 0.5 * Pricer::kLargest / static_cast<double>(program.variables.size());
    const double noise = std::max(walk_.temperature(), 0.1);
    for (const int f : program.functions) is_inside_[f] = true;
    prices_.clear();
    for (const VarId x : program.variables) {
      for (ValueIndex a = 0; a < landscape.patterns().problem.variables[x].size; ++a) {
        const double price =
            landscape.Price({x, a}, is_inside_) + noise * walk_.random().Fraction();
        prices_.push_back(std::llround(std::clamp(price * kScale, -largest, largest)));
      }
    }
    for (const int f : program.functions) is_inside_[f] = false;
  }

  Walk& walk_;
  std::vector<BlockProgram> programs_;
  std::vector<Pricer> pricers_;
  std::vector<int> widths_;
  std::vector<int> block_of_;
  std::vector<bool> is_inside_;
  std::vector<Cost> prices_;
  std::vector<Change> changes_;
};

}  // namespace

std::unique_ptr<Move> MakeBlockMove(Walk& walk) {
  // A lone block is about the whole problem, which is for the exact methods.
  if (FindBlocks(walk.landscape().patterns(), walk.meter()).size() < 2) return nullptr;
  auto move = std::make_unique<BlockMove>(walk);
  return move->applies() ? std::move(move) : nullptr;
}

}  // namespace trailbound::internal
