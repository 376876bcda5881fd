#include "search/and_or/decomposition.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "search/and_or/and_or_search.h"
#include "search/and_or/mini_buckets.h"
#include "search/and_or/ordering.h"
#include "search/and_or/pseudo_tree.h"
#include "search/and_or/records.h"
#include "search/and_or/tuning.h"
#include "search/and_or/work_rates.h"
#include "search/presolve/dense.h"
#include "search/presolve/dual_ascent.h"

namespace trailbound::internal {
namespace {

constexpr int kFirstDivisor = 10;
constexpr int64_t kMaxBytes = int64_t{2} << 30;

std::string Bits(double tuples) { return "2^" + std::to_string(std::lround(std::log2(tuples))); }

// Works in rounds, each with several times the work of the last. A round looks for a better order,
// computes the largest mini-buckets that it can afford, and searches under them.
class DecompositionSearch : public Method {
 public:
  explicit DecompositionSearch(const Context& context)
      : context_(context),
        meter_(context.meter),
        min_fill_(context.problem, context.meter),
        seed_(context.seed) {}

  bool Run(int64_t work) override {
    if (round_work_ == 0 && !LoadTables()) return false;
    credit_ = std::min(credit_ + std::min(work, kForbidden), kForbidden);
    while (credit_ > 0 && !context_.incumbent.closed() && !meter_.Stopped()) {
      const int64_t start = meter_.work();
      if (!Step(start + credit_)) return false;
      credit_ -= meter_.work() - start;
      spent_ += meter_.work() - start;
    }
    return !context_.incumbent.closed();
  }

  // High while the mini-buckets' bound is the best known, and falling as another method's passes
  // it.
  double Merit() const override {
    if (bound_ < 0 || context_.incumbent.closed()) return 1;
    const Cost cost = context_.incumbent.cost();
    const double lead =
        static_cast<double>(cost - context_.incumbent.bound()) / static_cast<double>(cost - bound_);
    return std::clamp(3 * lead * lead * lead, 0.1, 3.0);
  }

 private:
  bool LoadTables() {
    auto tables = AllDenseTables(context_.problem, meter_);
    if (!tables) return false;
    tables_ = std::move(*tables);
    round_work_ =
        std::max<int64_t>(Param<"and_or.first_round_work">(meter_), 10'000 * std::ssize(tables_)) /
        Param<"and_or.round_growth">(meter_);
    return true;
  }

  // Returns false if the width is too large.
  bool Step(int64_t deadline) {
    if (search_ && spent_ < round_end_) {
      search_->Run(std::min(deadline, meter_.work() + round_end_ - spent_));
    } else if (buckets_ && !search_) {
      if (!buckets_->Compute(deadline)) return true;
      search_.emplace(context_, rewriting_, *tree_, *buckets_, *records_);
      bound_ = std::max(bound_, std::min(search_->root_bound(), context_.incumbent.bound()));
    } else {
      return StartRound();
    }
    return true;
  }

  bool StartRound() {
    round_work_ *= Param<"and_or.round_growth">(meter_);
    round_end_ = spent_ + round_work_;
    const bool reordered = ImproveOrder();
    order_divisor_ = reordered ? kFirstDivisor : 2 * order_divisor_;
    if (!tree_ && !reordered) return !too_wide_;
    // Memory follows the work, so that an easy problem never takes much.
    const int64_t held = buckets_ ? static_cast<int64_t>(buckets_->bytes()) : 0;
    const int64_t bytes = std::min({context_.memory_limit, kMaxBytes,
                                    std::max<int64_t>(held + meter_.MemoryRoom() / 2, 0),
                                    (2 << 20) + round_work_ / 64});
    const double work = static_cast<double>(round_work_) / 2;
    const bool ascended = 5 * ordering_.total_tuples > work && Ascend();
    if (context_.incumbent.closed() || meter_.Stopped()) return true;
    ascent_divisor_ = ascended ? kFirstDivisor : 3 * ascent_divisor_;
    if (reordered || ascended) BuildTree();
    PlanBuckets(work, 0.75 * static_cast<double>(bytes));
    records_->set_max_bytes(bytes - static_cast<int64_t>(buckets_->bytes()));
    return true;
  }

  // Mini-buckets lose less on costs that dual ascent has balanced. Returns whether it has gained
  // enough, since the tree was built, to be worth a fresh start.
  bool Ascend() {
    if (!tree_) {
      absorbed_ = AbsorbIntoWideTables(context_.problem, meter_);
      if (meter_.Stopped()) return false;
      ascent_ = DualAscent::Make(absorbed_ ? context_.With(*absorbed_) : context_);
    }
    if (ascent_ == nullptr) return false;
    const int64_t end = meter_.work() + round_work_ / ascent_divisor_;
    const auto gap = [&] {
      return context_.incumbent.cost() * ascent_->scale() - ascent_->scaled_bound();
    };
    while (meter_.work() < end && !context_.incumbent.closed() && !meter_.Stopped()) {
      const Cost before = ascent_->scaled_bound();
      ascent_->Iterate();
      if (ascent_->scaled_bound() - before <= gap() / 20'000) break;
    }
    return ascent_->scaled_bound() - tree_bound_ > gap() / 32 ||
           ascent_->num_values() < 0.95 * tree_values_;
  }

  void BuildTree() {
    search_.reset();
    buckets_.reset();
    tree_.reset();
    records_.emplace();
    max_part_ = 0;
    if (ascent_ == nullptr) {
      tree_.emplace(context_.problem, tables_, ordering_);
    } else {
      Reduction moved = ascent_->WithMovedCosts();
      tree_.emplace(moved.problem, DenseTables(moved.problem, meter_), ordering_);
      history_ = std::move(moved.history);
      rewriting_ = {ascent_->scale(), &history_};
      tree_bound_ = ascent_->scaled_bound();
      tree_values_ = static_cast<double>(ascent_->num_values());
    }
    meter_.Charge(rates::kBuildPseudoTree(std::ssize(tables_), tree_->num_nodes()));
  }

  // Returns whether it found an order that is worth a fresh start.
  bool ImproveOrder() {
    const int64_t start = meter_.work();
    bool improved = false;
    double to_beat =
        tree_ ? ordering_.total_tuples * 0.7 : std::exp2(Param<"and_or.max_cluster_bits">(meter_));
    for (Ordering ordering; meter_.work() - start < round_work_ / order_divisor_;) {
      // The first order is allowed to be far too wide, to show whether trying others is of use.
      const bool first = !tree_ && !improved && !tried_;
      const auto result =
          min_fill_.Find(seed_++, first ? 256 * to_beat : to_beat, round_work_ / 2, ordering);
      if (result == MinFill::Result::kOutOfWork) return improved;
      tried_ = true;
      if (result == MinFill::Result::kTooWide && first) break;
      if (result == MinFill::Result::kTooWide || ordering.total_tuples > to_beat) continue;
      ordering_ = std::move(ordering);
      to_beat = ordering_.total_tuples;
      improved = true;
      // Looking further would take longer than using this one.
      if (to_beat < static_cast<double>(meter_.work() - start)) break;
    }
    too_wide_ = !tree_ && !improved;
    if (too_wide_) context_.note("tree decomposition: not used, as its clusters are too large");
    return improved;
  }

  // Keeps the search that is under way if no larger mini-buckets are affordable.
  void PlanBuckets(double work, double bytes) {
    int64_t max_part = Param<"and_or.max_bucket_tuples">(meter_);
    const auto least_tuples = [&] {
      double tuples = 0;
      for (int node = 1; node < tree_->num_nodes(); ++node) {
        double cluster = tree_->sizes[node];
        for (const int y : tree_->nodes[node].context) cluster *= tree_->sizes[y];
        tuples += std::min(cluster, static_cast<double>(max_part));
      }
      return tuples;
    };
    while (max_part > 1 && least_tuples() > work / 2) max_part /= 2;
    for (; max_part > max_part_; max_part /= 2) {
      auto plan = std::make_unique<MiniBuckets>(*tree_, max_part, meter_);
      if (max_part > 1 && (plan->work() > work || plan->bytes() > bytes)) continue;
      if (buckets_ && plan->work() < 1.5 * buckets_->work() && !plan->is_exact(0)) return;
      search_.reset();
      buckets_ = std::move(plan);
      max_part_ = max_part;
      context_.note("tree decomposition of width " + std::to_string(ordering_.width) +
                    ", with clusters of up to " + Bits(ordering_.largest_cluster) + " tuples: " +
                    (buckets_->is_exact(0) ? "small enough for bucket elimination"
                                           : "AND/OR search under mini-buckets of up to " +
                                                 Bits(static_cast<double>(max_part))));
    }
  }

  const Context context_;
  Meter& meter_;
  MinFill min_fill_;
  uint64_t seed_;
  std::vector<std::shared_ptr<const Table>> tables_;
  int64_t credit_ = 0;  // Work given and not yet done. A step that overruns leaves a debt.
  int64_t spent_ = 0;
  int64_t round_work_ = 0;
  int64_t round_end_ = 0;
  // What a round's work is divided by for these steps. It grows while they bring nothing.
  int64_t order_divisor_ = kFirstDivisor;
  int64_t ascent_divisor_ = kFirstDivisor;
  Cost bound_ = -1;  // The best that mini-buckets have given.
  bool tried_ = false;
  bool too_wide_ = false;

  Ordering ordering_;
  std::optional<Problem> absorbed_;
  std::unique_ptr<DualAscent> ascent_;
  History history_;
  AndOrSearch::Rewriting rewriting_;
  Cost tree_bound_ = 0;  // Where the ascent stood when the tree was built.
  double tree_values_ = 0;
  std::optional<PseudoTree> tree_;
  std::optional<Records> records_;
  int64_t max_part_ = 0;
  std::unique_ptr<MiniBuckets> buckets_;
  std::optional<AndOrSearch> search_;
};

}  // namespace

std::unique_ptr<Method> MakeDecompositionSearch(const Context& context) {
  return std::make_unique<DecompositionSearch>(context);
}

}  // namespace trailbound::internal
