#include "search/learning/cores.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "propagators/learning/integer/linear.h"
#include "search/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

constexpr int kWorkPerSoftTerm = 10;

}  // namespace

Cores::Cores(Solver& solver, Cdcl& cdcl, const Objective& objective)
    : solver_(solver), cdcl_(cdcl), objective_(objective), lower_(objective.constant()) {
  for (const auto [view, base, weight] : objective.terms()) softs_.push_back({view, base, weight});
}

void Cores::OpenNextSlice(size_t soft) {
  const Cost weight = std::exchange(softs_[soft].next_weight, 0);
  if (weight == 0) return;
  softs_.push_back({softs_[soft].view, softs_[soft].base + 1, weight, true, weight, true});
}

// Counts what the root makes certain, and forbids what would reach the upper bound.
void Cores::Settle(Cost upper) {
  const Bounds& bounds = solver_.bounds();
  solver_.meter().Charge(kWorkPerSoftTerm * std::ssize(softs_));
  solver_.Propagate();
  for (size_t i = 0; i < softs_.size(); ++i) {
    Soft& soft = softs_[i];
    const int64_t rise = bounds.Lower(soft.view) - soft.base;
    if (rise <= 0) continue;
    lower_ = Saturate(lower_ + Wide{soft.weight} * (soft.is_slice ? 1 : rise));
    if (soft.is_slice) {
      soft.weight = 0;
      OpenNextSlice(i);
    } else {
      soft.base += rise;
    }
  }
  solver_.AddClause({~objective_.Below(lower_)});
  const Cost slack = std::max<Cost>(0, upper - 1 - lower_);
  std::erase_if(softs_, [&](const Soft& soft) {
    if (soft.weight == 0) return true;
    if (soft.weight > slack) solver_.AddClause({AtMost(soft.view, soft.base)});
    return bounds.Upper(soft.view) <= soft.base;
  });
}

// Of Boolean terms that exclude each other's being 0, all but one must pay. Each such clique is
// worth as many cores, and leaves a single new term.
void Cores::MergeExclusiveTerms() {
  constexpr int64_t kMaxWorkPerTerm = 20'000;
  Bounds& bounds = solver_.bounds();
  Meter& meter = solver_.meter();
  const auto n = static_cast<int>(softs_.size());
  std::vector<int> soft_of(2 * bounds.num_variables(), -1);
  for (int i = 0; i < n; ++i) {
    if (bounds.IsBoolean(softs_[i].view)) soft_of[softs_[i].view.index] = i;
  }
  std::vector<std::vector<int>> excluded(n);
  const int64_t until_work = meter.work() + kMaxWorkPerTerm * n;
  for (int i = 0; i < n && meter.work() < until_work && solver_.Propagate(); ++i) {
    const View view = softs_[i].view;
    if (solver_.interrupted()) return;
    if (soft_of[view.index] < 0 || bounds.IsFixed(view)) continue;
    solver_.Push();
    bounds.Raise(-view, {});
    const bool consistent = solver_.Propagate();
    for (Time time = 0; consistent && time < bounds.now(); ++time) {
      if (const int j = soft_of[bounds.event(time).view.index]; j >= 0) {
        excluded[i].push_back(j);
        excluded[j].push_back(i);
      }
    }
    solver_.PopTo(0);
    if (!consistent) solver_.AddClause({Raised(view)});
  }
  for (std::vector<int>& others : excluded) {
    std::ranges::sort(others);
    others.erase(std::unique(others.begin(), others.end()), others.end());
  }
  std::vector<int> order(n);
  std::iota(order.begin(), order.end(), 0);
  const auto rank = [&](int i) { return std::pair(-softs_[i].weight, excluded[i].size()); };
  std::ranges::stable_sort(order, {}, rank);
  const auto is_spent = [&](int i) {
    return softs_[i].weight == 0 || bounds.IsFixed(softs_[i].view);
  };
  for (const int first : order) {
    while (!is_spent(first) && meter.work() < until_work + kMaxWorkPerTerm * n) {
      std::vector<int> clique = {first};
      std::vector<int> candidates = excluded[first];
      std::erase_if(candidates, is_spent);
      while (!candidates.empty()) {
        meter.Charge(3 * kWorkPerSoftTerm * std::ssize(candidates));
        const int next = clique.emplace_back(std::ranges::min(candidates, {}, rank));
        std::erase_if(candidates,
                      [&](int j) { return !std::ranges::binary_search(excluded[next], j); });
      }
      if (clique.size() == 1) break;
      Cost least = kForbidden;
      for (const int i : clique) least = std::min(least, softs_[i].weight);
      const Literal all_pay = solver_.NewBoolean();
      std::vector<Literal> clause = {all_pay};
      for (const int i : clique) {
        softs_[i].weight -= least;
        clause.push_back(~Raised(softs_[i].view));
      }
      solver_.AddClause(clause);
      lower_ = Saturate(lower_ + Wide{least} * (std::ssize(clique) - 1));
      softs_.push_back({all_pay.view, 0, least});
    }
  }
}

// The sums that wait come first, and then the next stratum.
void Cores::Widen() {
  bool woke = false;
  Cost next = 0;
  for (Soft& soft : softs_) {
    woke |= std::exchange(soft.waits, false) && soft.weight >= threshold_;
    if (soft.weight < threshold_) next = std::max(next, soft.weight);
  }
  if (!woke) threshold_ = static_cast<Cost>(next / 2) + 1;
}

// Tries to do without each literal in turn, for a part of the work that finding the core took. A
// try whose most active variables meet no conflict would mostly end in a solution, and is given up.
std::vector<Literal> Cores::Minimized(std::vector<Literal> core) {
  constexpr int64_t kLeastWork = 300'000;
  constexpr int64_t kMostWork = 3'000'000;
  constexpr int64_t kQuietDecisions = 20;
  const int64_t conflicts = Param<"learning.core_conflicts">(solver_.meter());
  const int64_t until_work =
      solver_.meter().work() + std::clamp(seeking_work_ / 4, kLeastWork, kMostWork);
  std::vector<Literal> needed;
  std::vector<Literal> trial;
  while (conflicts > 0 && !core.empty() && core.size() + needed.size() > 2 &&
         solver_.meter().work() < until_work && !solver_.interrupted()) {
    const Literal doubted = core.back();
    core.pop_back();
    trial = needed;
    trial.insert(trial.end(), core.begin(), core.end());
    cdcl_.Assume(trial);
    if (cdcl_.Run(until_work, conflicts, kQuietDecisions) != Cdcl::Verdict::kRefuted) {
      needed.push_back(doubted);
      continue;
    }
    const auto is_unused = [&](Literal literal) {
      return std::ranges::count(cdcl_.core(), literal.view, &Literal::view) == 0;
    };
    std::erase_if(core, is_unused);
    std::erase_if(needed, is_unused);
  }
  cdcl_.Restart();
  core.insert(core.end(), needed.begin(), needed.end());
  return core;
}

Shifted Cores::SumOf(std::span<const Shifted> parts) {
  if (parts.size() == 1) return parts[0];
  const Shifted left = SumOf(parts.first(parts.size() / 2));
  const Shifted right = SumOf(parts.subspan(parts.size() / 2));
  const Bounds& bounds = solver_.bounds();
  const Shifted sum = {
      solver_.NewVariable(0, std::min(kMaxBound, left.Upper(bounds) + right.Upper(bounds)))};
  Post(sums_.emplace_back(Sum{left, right, sum}));
  return sum;
}

void Cores::Post(const Sum& sum) {
  AddAtMost(solver_, LinearSum().Add(sum.left, 1).Add(sum.right, 1).Add(sum.total, -1), 0);
}

void Cores::Transfer(Wire& wire) {
  wire(lower_, threshold_, started_, fruitless_conflicts_);
  softs_.resize(wire.PassLength(softs_.size()));
  for (Soft& s : softs_) wire(s.view.index, s.base, s.weight, s.is_slice, s.next_weight, s.waits);
  sums_.resize(wire.PassLength(sums_.size()));
  for (Sum& sum : sums_) {
    for (Shifted* x : {&sum.left, &sum.right, &sum.total}) wire(x->view.index, x->offset);
    if (wire.is_reading()) Post(sum);
  }
}

void Cores::Relax(const std::vector<Literal>& core) {
  const Bounds& bounds = solver_.bounds();
  std::vector<Literal> clause;
  clause.reserve(core.size());
  for (const Literal literal : core) clause.push_back(~literal);
  solver_.AddClause(clause);
  if (core.size() < 2) return;

  // A literal may be weaker than what was assumed. It stands for the last term that it covers.
  std::map<View, std::pair<int64_t, size_t>> members;
  for (const Literal literal : clause) {
    const auto entry = members.try_emplace(literal.view, literal.bound, softs_.size()).first;
    entry->second.first = std::min(entry->second.first, literal.bound);
  }
  solver_.meter().Charge(kWorkPerSoftTerm * std::ssize(softs_));
  for (size_t i = 0; i < softs_.size(); ++i) {
    const auto entry = members.find(softs_[i].view);
    if (entry == members.end() || softs_[i].base >= entry->second.first) continue;
    size_t& member = entry->second.second;
    if (member == softs_.size() || softs_[member].base < softs_[i].base) member = i;
  }
  Cost least = kForbidden;
  for (const auto& [view, member] : members) least = std::min(least, softs_[member.second].weight);
  int64_t certain = kMaxBound;
  bool is_count = true;
  std::vector<Shifted> parts;
  for (const auto& [view, member] : members) {
    Soft& soft = softs_[member.second];
    soft.weight -= least;
    if (soft.is_slice) {
      const Literal pays = solver_.AsBoolean(AtLeast(view, soft.base + 1));
      parts.push_back({pays.view, 1 - pays.bound});
    } else {
      parts.push_back({view, -soft.base});
    }
    certain = std::min(certain, soft.is_slice ? 1 : member.first - soft.base);
    is_count &= parts.back().Upper(bounds) <= 1;
    OpenNextSlice(member.second);
  }
  const Shifted sum = SumOf(parts);
  solver_.AddClause({AtLeast(sum, certain)});
  softs_.push_back({sum.view, -sum.offset, least, is_count, is_count ? least : 0, true});
}

void Cores::Assume(Cost upper) {
  cdcl_.Restart();
  Settle(upper);
  if (!std::exchange(started_, true)) {
    MergeExclusiveTerms();
    Settle(upper);
    Widen();
  }
  assumptions_.clear();
  for (const Soft& soft : softs_) {
    if (!soft.waits && soft.weight >= threshold_)
      assumptions_.push_back(AtMost(soft.view, soft.base));
  }
  cdcl_.Assume(assumptions_);
}

Cdcl::Verdict Cores::Step(Cost upper, int64_t until_work) {
  if (solver_.level() == 0 || !is_paused_) Assume(upper);
  const auto is_left_out = [&](const Soft& soft) { return soft.waits || soft.weight < threshold_; };
  const int64_t before = cdcl_.conflicts();
  const int64_t work_before = solver_.meter().work();
  const Cdcl::Verdict verdict = cdcl_.Run(until_work);
  seeking_work_ += solver_.meter().work() - work_before;
  fruitless_conflicts_ += cdcl_.conflicts() - before;
  is_paused_ = verdict == Cdcl::Verdict::kPaused;
  if (verdict == Cdcl::Verdict::kSolution) Widen();
  // A stratum that has no core may be far harder to solve than the next is to refute.
  if (is_paused_ && fruitless_conflicts_ >= Param<"learning.stratum_conflicts">(solver_.meter()) &&
      std::ranges::any_of(softs_, is_left_out)) {
    Widen();
    is_paused_ = false;
  }
  if (!is_paused_) fruitless_conflicts_ = 0;
  if (verdict == Cdcl::Verdict::kRefuted) {
    Relax(Minimized(cdcl_.core()));
    Settle(upper);
  }
  if (!is_paused_) seeking_work_ = 0;
  return verdict;
}

}  // namespace trailbound::internal::learning
