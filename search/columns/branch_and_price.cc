#include "search/columns/branch_and_price.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "base/check.h"
#include "search/columns/column_dive.h"
#include "search/columns/column_generation.h"
#include "search/columns/column_tree.h"
#include "search/columns/split.h"
#include "search/columns/tuning.h"
#include "search/saving/resumable.h"
#include "search/tree/best_first.h"

namespace trailbound::internal {
namespace {

// The root and the rounding dives are what it does between the dives of its tree.
class BranchAndPrice final : public TreeMethod, public Resumable {
 public:
  BranchAndPrice(const Context& context, BlockSplit split)
      : context_(context),
        meter_(context.meter),
        split_(std::move(split)),
        generation_(context, split_),
        dive_(context, generation_),
        tree_(context, generation_, root_),
        best_first_(tree_, context.memory_limit, this) {}

  bool Run(int64_t work) override {
    const Cost before = context_.incumbent.bound();
    best_first_.Run(work);
    SetLead(context_.incumbent.bound() > before);
    return true;
  }

  void SetLead(bool leads) override {
    if (leads) own_bound_ = context_.incumbent.bound();
  }

  Readiness PrepareDive(int64_t work, int64_t /*tree_work*/) override {
    if (phase_ == kTree) {
      // If the tree had no node for it, other workers have them all.
      const bool has_dived = std::exchange(tree_work_, tree_.work()) < tree_.work();
      ChoosePhase(/*must_dive=*/!has_dived);
    }
    const int64_t start = meter_.work();
    while (phase_ != kTree) {
      if (phase_ == kWaiting || meter_.work() - start >= work || context_.incumbent.closed() ||
          meter_.Stopped()) {
        return {};
      }
      const int64_t before = meter_.work();
      int64_t& account = phase_ == kRoot ? root_work_ : dive_work_;
      meter_.Charge(1000);
      phase_ == kRoot ? StepRoot() : StepDive();
      account += meter_.work() - before;
    }
    return {&tree_};
  }

  // It leads while its bound is rising or near the best that there is.
  double Merit() const override {
    constexpr int64_t kTrialRounds = 30;
    constexpr double kWhileWaiting = 0.01;
    constexpr double kOfVainDives = 0.1;
    if (phase_ == kWaiting) return kWhileWaiting;
    if ((root_rounds_ >= kTrialRounds || stage_ == kSolved) && Lags()) return 1;
    return std::max(Param<"blocks.merit">(meter_) * (DivesAreVain() ? kOfVainDives : 1), 1.0);
  }

  void Follow() override {
    follows_ = true;
    phase_ = kWaiting;
  }

  std::string Save() override {
    if (root_rounds_ == 0) return "";
    if (phase_ == kRoot) root_ = generation_.place();
    Wire wire;
    Transfer(wire);
    return std::move(wire.output());
  }

  void Restore(std::string_view record) override {
    Wire wire(record);
    if (!Transfer(wire)) return;
    TB_CHECK(!wire.has_failed());
    if (follows_ && (phase_ != kWaiting || stage_ == kBegun)) return;
    generation_.GoTo(root_);
    if (stage_ != kBegun) ChoosePhase();
    tree_work_ = -1;
  }

 private:
  enum Phase { kWaiting, kRoot, kDive, kTree };
  // Of the root. Dives begin once it is roughly solved, and it goes on between them.
  enum Stage { kBegun, kRough, kSolved };

  // False if the record is of another split.
  bool Transfer(Wire& wire) {
    RecordDigest digest;
    for (const int cell : split_.first_cells) digest.Add(cell);
    for (const int cell : split_.variable_cells) digest.Add(cell);
    digest.Add(split_.links.size());
    if (!digest.Pass(wire)) return false;
    generation_.Transfer(wire, root_);
    wire(stage_, root_rounds_, next_pause_, own_bound_, has_ended_dive_);
    tree_.Transfer(wire);
    if (!follows_) dive_.Transfer(wire);
    return true;
  }

  // Another method reached the root's bound sooner, is well above its own, or has closed a good
  // part of the gap from there.
  bool Lags() const {
    constexpr int kPart = 4;
    if (stage_ == kSolved && own_bound_ == 0) return true;
    const Incumbent& incumbent = context_.incumbent;
    const Cost own = std::max(own_bound_, stage_ == kBegun ? generation_.bound() : root_.bound);
    return own == 0 || incumbent.bound() - own > std::min(own, incumbent.cost() - own) / kPart;
  }

  // They have had a fair trial, and the best solution is still far above the bound. Local search is
  // then the better hope.
  bool DivesAreVain() const {
    constexpr int64_t kTrial = 500'000'000;
    constexpr int kNearPart = 6;
    const Incumbent& incumbent = context_.incumbent;
    const bool has_had_trial = dive_work_ > kTrial && (has_ended_dive_ || dive_work_ > root_work_);
    return has_had_trial && incumbent.has_solution() &&
           incumbent.cost() - incumbent.bound() > incumbent.cost() / kNearPart;
  }

  // The last few percent of a large root take longer than all the rest, and a dive does without.
  // Late in a limit it does with less still.
  bool IsHastyDiveDue(double gap) const {
    constexpr double kLate = 0.6;
    constexpr double kTimesWhenLate = 10;
    if (context_.limits.UsedPart(meter_) > kLate) gap /= kTimesWhenLate;
    return root_work_ > Param<"blocks.hasty_after">(meter_) &&
           gap < Param<"blocks.hasty_gap">(meter_) * std::abs(generation_.dual());
  }

  void StepRoot() {
    generation_.Round();
    if (generation_.bound() > context_.incumbent.bound()) own_bound_ = generation_.bound();
    context_.incumbent.RaiseBound(generation_.bound());
    const double gap = generation_.primal() - generation_.dual();
    const bool is_tight = generation_.IsTight();
    const double rough =
        Param<"blocks.root_gap">(meter_) * std::abs(generation_.dual()) + 0.1 * split_.typical_cost;
    ++root_rounds_;
    if (stage_ == kBegun && !has_ended_dive_ && gap >= rough && IsHastyDiveDue(gap)) {
      root_ = generation_.place();
      phase_ = kDive;
      is_diving_ = true;
      generation_.set_certifies(false);
      return dive_.StartHastily();
    }
    if (!is_tight && root_rounds_ < next_pause_ && !(stage_ == kBegun && gap < rough)) return;
    stage_ = is_tight || root_rounds_ >= Param<"blocks.root_rounds">(meter_) ? kSolved : kRough;
    next_pause_ = root_rounds_ + root_rounds_ / 4 + 10;
    root_ = generation_.place();
    ChoosePhase();
  }

  void StepDive() {
    if (!std::exchange(is_diving_, true)) return dive_.Start();
    if (!has_ended_dive_ && dive_work_ > Param<"blocks.hasty_after">(meter_)) dive_.Hurry();
    if (dive_.Step()) return;
    has_ended_dive_ = true;
    ChoosePhase();
  }

  // A solution just above the bound may well be the best, so then the proof gets more.
  bool IsDiveDue() const {
    const bool is_near = context_.incumbent.cost() - root_.bound <= 2 * context_.granularity;
    const double part = Param<"blocks.dive_part">(meter_) * (is_near ? 0.5 : 1);
    return static_cast<double>(dive_work_) <
           part * static_cast<double>(root_work_ + dive_work_ + tree_.work());
  }

  void ChoosePhase(bool must_dive = false) {
    const Phase last = phase_;
    const Phase otherwise = stage_ == kSolved ? kTree : follows_ ? kDive : kRoot;
    phase_ = stage_ != kBegun && (must_dive || IsDiveDue()) ? kDive : otherwise;
    generation_.set_certifies(phase_ != kDive);
    if (phase_ != kTree && last != kRoot) generation_.GoTo(root_);
    is_diving_ = false;
  }

  const Context context_;
  Meter& meter_;
  const BlockSplit split_;
  ColumnGeneration generation_;
  ColumnGeneration::Place root_;
  ColumnDive dive_;
  ColumnTree tree_;
  BestFirst best_first_;

  bool follows_ = false;
  Phase phase_ = kRoot;
  bool is_diving_ = false;
  bool has_ended_dive_ = false;
  Stage stage_ = kBegun;
  int64_t root_rounds_ = 0;
  int64_t next_pause_ = 300;
  Cost own_bound_ = 0;  // The incumbent's, when this last raised it.
  int64_t root_work_ = 0;
  int64_t dive_work_ = 0;
  int64_t tree_work_ = 0;  // When the tree was last offered.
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
