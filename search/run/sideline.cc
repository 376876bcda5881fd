#include "search/run/sideline.h"

#include <algorithm>
#include <cmath>

#include "search/run/tuning.h"

namespace trailbound::internal {

Sideline::Sideline(const Context& stated, std::span<const MethodSpec> methods)
    : main_(stated.meter),
      meter_([this](const Meter&) { return main_.AskToStop(); }),
      context_(stated.On(stated.problem, stated.incumbent, meter_)),
      methods_(methods.begin(), methods.end()),
      structure_(stated.problem, meter_),
      schedule_(context_),
      prospects_(stated, /*is_large=*/true),
      main_work_(main_.work()),
      cost_(stated.incumbent.cost()) {
  constexpr int64_t kFlatteningWorkPerNode = 2000;
  constexpr int64_t kLongestHeadStart = 1'500'000'000;
  constexpr int64_t kLongestLead = 300'000'000;  // With a solution.
  meter_.Configure(main_.parameters(), main_.memory());
  meter_.ChargeOnTheSide(main_.total_work());
  // A small problem may be proved before the sideline is worth building. A large one should have a
  // solution before anything heavy is built.
  const int64_t flattening = kFlatteningWorkPerNode * structure_.graph().size();
  const int64_t wait = Param<"sideline.wait">(main_);
  credit_ = static_cast<double>(flattening < wait ? -wait : std::min(flattening, kLongestLead));
  head_start_ = flattening < wait ? 0 : std::min(10 * flattening, kLongestHeadStart);
  trial_ = Param<"sideline.trial">(main_) + std::min(flattening, kLongestHeadStart);
  main_.set_before_poll([this] { CatchUp(); });
}

Sideline::~Sideline() {
  main_.set_before_poll({});
  main_.statistics().Add(meter_.statistics());
}

void Sideline::Open() {
  is_open_ = true;
  for (const MethodSpec& method : methods_) {
    Offer offer = method.offer(structure_);
    if (method.proves) offer.share = Param<"sideline.bounding_share">(meter_);
    schedule_.Add({.name = method.name,
                   .offer = std::move(offer),
                   .make = [this, make = method.make] { return make(context_, structure_); },
                   .sharing = method.proves ? Sharing::kSolo : Sharing::kSeeded});
  }
}

void Sideline::NoteGain(bool is_own) {
  // A first solution says only that a side can find one, and a bound is worth less than a solution.
  constexpr double kFirstSolution = 0.02;
  constexpr double kWorthOfBound = 0.3;
  const Incumbent& incumbent = context_.incumbent;
  const auto gap = static_cast<double>(cost_ - bound_);
  const auto fall = static_cast<double>(cost_ - incumbent.cost());
  const auto rise = static_cast<double>(incumbent.bound() - bound_);
  if (fall + rise == 0) return;
  is_own |= fall > 0 && allies_.have_found && allies_.have_found(incumbent.cost());
  const double size = has_solution_ ? (fall + kWorthOfBound * rise) / gap
                      : fall > 0    ? kFirstSolution
                                    : 0;
  // Those of about one time are kept as one.
  const int64_t now = main_.total_work();
  const auto same = std::ranges::find_if(
      gains_, [&](const Gain& gain) { return gain.is_own == is_own && gain.work > now - now / 8; });
  (same != gains_.end() ? *same : gains_.emplace_back(Gain{now, 0, is_own})).size += size;
  if (fall > 0) leads_ = is_own;
  if (fall > 0 && is_own) work_at_gain_ = meter_.work();
  has_solution_ = incumbent.has_solution();
  cost_ = incumbent.cost();
  bound_ = incumbent.bound();
}

// The exact methods first get an even share, for long enough to show what they can do. Then each
// side gets work by the part of the gap that it has lately closed, above a floor. The side that
// holds the best solution gets at least half, until a proof comes in sight.
double Sideline::Share() {
  constexpr double kSlightGain = 0.005;
  constexpr double kLateForTrial = 0.4;  // Of a limit.
  const double least = Param<"sideline.least_share">(meter_);
  const double most = Param<"sideline.most_share">(meter_);
  if (!has_solution_)
    return main_.work() < 2 * trial_ ? 0.5 : main_.work() < 8 * trial_ ? 2 * least : least;
  // One that stopped gaining long ago is stuck, or has the optimum.
  const double hope = !leads_ ? 0
                              : std::min(1.0, Param<"sideline.patience">(meter_) *
                                                  static_cast<double>(work_at_gain_) /
                                                  static_cast<double>(meter_.work() + 1));
  // A gain fades slowly, since annealing shows nothing for most of a run.
  double own = kSlightGain * std::lerp(least, Param<"sideline.leading_share">(meter_), hope);
  double all = kSlightGain;
  for (const Gain& gain : gains_) {
    const double age = static_cast<double>(gain.work) / static_cast<double>(main_.total_work());
    const double size = gain.size * std::pow(age, Param<"sideline.fading">(meter_));
    own += gain.is_own ? size : 0;
    all += size;
  }
  double share = least + (most - least) * own / all;
  if (stands_back_) {
    share = main_.work() < 3 * trial_ || !leads_ ? least / 2 : std::min(share, 0.5);
  } else if (main_.work() < trial_ && context_.limits.UsedPart(main_) < kLateForTrial) {
    share = std::min(share, 0.5);
  } else {
    share = std::max(share, hope / 2);
  }
  return std::lerp(std::min(least, share), share, prospects_.Remoteness());
}

void Sideline::TakeTurn(int64_t work) {
  const int64_t before = meter_.work();
  const int64_t solutions = context_.incumbent.num_solutions();
  if (!is_open_) Open();
  is_over_ = !schedule_.Run(work) || context_.incumbent.closed() || meter_.Stopped();
  const int64_t spent = meter_.work() - before;
  main_.ChargeOnTheSide(spent);
  credit_ -= static_cast<double>(spent);
  head_start_ -= spent;
  // The account of the step that is polling must not count them too.
  for (int64_t k = context_.incumbent.num_solutions(); k > solutions; --k)
    context_.incumbent.Disown();
  NoteGain(/*is_own=*/true);
}

void Sideline::CatchUp() {
  if (is_over_) return;
  const int64_t done = main_.work() - std::exchange(main_work_, main_.work());
  meter_.ChargeOnTheSide(done);
  NoteGain(/*is_own=*/false);
  unsettled_ += done;
  // Long turns keep each side's data in the cache.
  const int64_t turn = std::clamp(main_.total_work() / 64, Param<"schedule.shortest_turn">(meter_),
                                  Param<"schedule.longest_turn">(meter_));
  if (is_open_ && unsettled_ < turn / 4) return;
  const double share = allies_.own_part ? allies_.own_part(Share()) : Share();
  credit_ += static_cast<double>(std::exchange(unsettled_, 0)) * share / (1 - share);
  while (!is_over_ && (credit_ > 0 || (head_start_ > 0 && !context_.incumbent.has_solution()))) {
    TakeTurn(std::max(
        turn, std::min<int64_t>(std::llround(credit_), Param<"schedule.longest_turn">(meter_))));
  }
}

bool Sideline::RunAlone(int64_t work) {
  if (!is_over_) TakeTurn(work);
  credit_ = 0;
  return !is_over_;
}

void Sideline::Finish() {
  while (RunAlone(Param<"schedule.longest_turn">(meter_))) continue;
}

}  // namespace trailbound::internal
