#include "search/columns/branch_and_price.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "search/columns/column_dive.h"
#include "search/columns/column_generation.h"
#include "search/columns/split.h"
#include "search/columns/tuning.h"

namespace trailbound::internal {
namespace {

class BranchAndPrice final : public Method {
 public:
  BranchAndPrice(const Context& context, BlockSplit split)
      : context_(context),
        meter_(context.meter),
        split_(std::move(split)),
        generation_(context, split_),
        dive_(context, generation_) {}

  bool Run(int64_t work) override {
    const int64_t end = meter_.work() + std::min(work, INT64_MAX / 2);
    while (meter_.work() < end && !context_.incumbent.closed() && !meter_.Stopped()) {
      const int64_t before = meter_.work();
      meter_.Charge(1000);
      const Phase phase = phase_;
      if (phase == kRoot) StepRoot();
      if (phase == kDive) StepDive();
      if (phase == kTree) StepTree();
      work_[phase] += meter_.work() - before;
    }
    return true;
  }

  // It leads while its bound is rising or near the best that there is.
  double Merit() const override {
    constexpr int64_t kTrialRounds = 30;
    const Cost own = root_.allowed.empty() ? generation_.bound() : root_.bound;
    const bool leads =
        root_rounds_ < kTrialRounds || (own > 0 && own + own / 4 >= context_.incumbent.bound());
    constexpr double kOfVainDives = 0.1;
    return leads
               ? std::max(Param<"blocks.merit">(meter_) * (DivesAreVain() ? kOfVainDives : 1), 1.0)
               : 1;
  }

 private:
  using Place = ColumnGeneration::Place;
  enum Phase { kRoot, kDive, kTree };

  // They have had a fair trial, and the best solution is still far above the bound. Local search is
  // then the better hope.
  bool DivesAreVain() const {
    constexpr int64_t kTrial = 500'000'000;
    constexpr int kNearPart = 6;
    const Incumbent& incumbent = context_.incumbent;
    return work_[kDive] > kTrial && incumbent.has_solution() &&
           incumbent.cost() - incumbent.bound() > incumbent.cost() / kNearPart;
  }

  // Dives begin before the root is solved, which goes on between them.
  void StepRoot() {
    generation_.Round();
    context_.incumbent.RaiseBound(generation_.bound());
    const double gap = generation_.primal() - generation_.dual();
    const bool is_tight = generation_.IsTight();
    const double rough =
        Param<"blocks.root_gap">(meter_) * std::abs(generation_.dual()) + 0.1 * split_.typical_cost;
    ++root_rounds_;
    const bool is_first = root_.allowed.empty();
    if (!is_tight && root_rounds_ < next_pause_ && !(is_first && gap < rough)) return;
    is_root_solved_ = is_tight || root_rounds_ >= Param<"blocks.root_rounds">(meter_);
    next_pause_ = root_rounds_ + root_rounds_ / 4 + 10;
    root_ = generation_.place();
    if (is_root_solved_) open_.emplace(root_.bound, root_);
    ChoosePhase();
  }

  void StepDive() {
    if (!std::exchange(is_diving_, true)) return dive_.Start();
    if (!dive_.Step()) ChoosePhase();
  }

  // A solution just above the bound may well be the best, so then the proof gets more.
  bool IsDiveDue() const {
    const bool is_near = context_.incumbent.cost() - root_.bound <= 2 * context_.granularity;
    const double part = Param<"blocks.dive_part">(meter_) * (is_near ? 0.5 : 1);
    return static_cast<double>(work_[kDive]) <
           part * static_cast<double>(work_[kRoot] + work_[kDive] + work_[kTree]);
  }

  void ChoosePhase() {
    const Phase last = phase_;
    phase_ = IsDiveDue() ? kDive : is_root_solved_ ? kTree : kRoot;
    generation_.set_certifies(phase_ != kDive);
    if (phase_ == kTree) return Resume();
    if (last != kRoot) generation_.GoTo(root_);
    is_diving_ = false;
  }

  // Takes the open node with the least bound; of those, the newest.
  void Resume() {
    context_.incumbent.RaiseBound(open_.empty() ? kForbidden : open_.begin()->first);
    if (open_.empty()) return;
    const auto next =
        std::prev(meter_.MemoryIsTight() ? open_.end() : open_.upper_bound(open_.begin()->first));
    generation_.GoTo(next->second);
    open_.erase(next);
  }

  void StepTree() {
    meter_.CountNode();
    generation_.Solve(0.05 * static_cast<double>(context_.granularity),
                      static_cast<int>(Param<"blocks.node_rounds">(meter_)));
    if (meter_.Stopped()) return;
    if (!generation_.IsCutOff()) generation_.OfferHeaviest();
    if (!generation_.IsCutOff() && Branch()) return;
    meter_.CountBacktrack();
    if (open_.empty()) return Resume();
    ChoosePhase();
  }

  // On the value whose part in the mixtures is nearest a half. False at a leaf, which is costed.
  bool Branch() {
    const std::vector<double> fractions = generation_.Fractions();
    Assignment leaf(context_.problem.variables.size(), kNoValue);
    std::optional<std::pair<VarId, ValueIndex>> choice;
    double best = -1;
    for (VarId x = 0; x < leaf.size(); ++x) {
      int left = 0;
      const auto part = [&](ValueIndex a) { return fractions[split_.Cell(x, a)]; };
      for (ValueIndex a = 0; a < context_.problem.variables[x].size; ++a) {
        if (!generation_.allowed()[split_.Cell(x, a)]) continue;
        if (left++ == 0 || part(a) > part(leaf[x])) leaf[x] = a;
      }
      if (left == 0) return false;
      const double doubt = part(leaf[x]) * (1 - part(leaf[x]));
      if (left > 1 && doubt > best) best = doubt, choice.emplace(x, leaf[x]);
    }
    if (!choice.has_value()) {
      context_.incumbent.Offer(leaf);
      return false;
    }
    Place other = generation_.place();
    other.allowed[split_.Cell(choice->first, choice->second)] = false;
    open_.emplace(other.bound, std::move(other));
    generation_.Assign(choice->first, choice->second);
    return true;
  }

  const Context context_;
  Meter& meter_;
  const BlockSplit split_;
  ColumnGeneration generation_;
  ColumnDive dive_;
  Phase phase_ = kRoot;
  bool is_diving_ = false;
  std::array<int64_t, 3> work_ = {};  // For each phase.

  Place root_;
  int64_t root_rounds_ = 0;
  int64_t next_pause_ = 300;
  bool is_root_solved_ = false;
  std::multimap<Cost, Place> open_;  // With the node in hand, they cover every better solution.
};

}  // namespace

bool BoundByBlocks(const Context& context) {
  const Patterns patterns(context.problem, context.meter);
  if (context.meter.Stopped()) return true;
  const std::optional<BlockSplit> split =
      SplitIntoBlocks(patterns, /*is_choosy=*/false, context.meter);
  if (!split.has_value()) return false;
  ColumnGeneration generation(context, *split);
  for (int64_t round = 0;
       round < Param<"blocks.root_rounds">(context.meter) && !generation.IsTight() &&
       !generation.IsCutOff() && !context.meter.Stopped();
       ++round) {
    generation.Round();
    context.incumbent.RaiseBound(generation.bound());
  }
  return true;
}

std::unique_ptr<Method> MakeBranchAndPrice(const Context& context, const Patterns& patterns,
                                           bool is_choosy) {
  std::optional<BlockSplit> split = SplitIntoBlocks(patterns, is_choosy, context.meter);
  if (!split.has_value()) return nullptr;
  context.note("column generation on " + std::to_string(split->num_blocks()) + " blocks and " +
               std::to_string(split->links.size()) + " links");
  return std::make_unique<BranchAndPrice>(context, std::move(*split));
}

}  // namespace trailbound::internal
