#include "search/run/schedule.h"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

#include "base/memory_budget.h"
#include "search/run/account.h"
#include "search/run/tuning.h"

namespace trailbound::internal {

void Schedule::Add(Entry entry) {
  if (entry.offer.fits) return turns_.push_back({std::move(entry)});
  NoteChoice(context_, entry.name, entry.offer);
}

// Of the methods that may start, the one that is furthest behind its share.
Schedule::Turn* Schedule::Next() {
  const auto key = [&](const Turn& turn) {
    return std::pair(std::max<int64_t>(turn.entry.offer.after - waited_, 0),
                     static_cast<double>(turn.work) / turn.entry.offer.share);
  };
  Turn* next = nullptr;
  for (Turn& turn : turns_) {
    if (!turn.over && (next == nullptr || key(turn) < key(*next))) next = &turn;
  }
  return next;
}

void Schedule::Take(Turn& turn, int64_t length) {
  const Account account(context_, turn.entry.name);
  try {
    if (turn.method == nullptr) {
      const Entry& entry = turn.entry;
      turn.method = entry.make();
      if (!context_.meter.Stopped())
        NoteChoice(context_, entry.name, turn.method ? entry.offer : Decline(entry.misfit));
    }
    turn.over = turn.method == nullptr || !turn.method->Run(length);
  } catch (const std::bad_alloc&) {
    turn.over = true;
    context_.meter.StopForMemory();
  }
}

void Schedule::NoteGain(Turn& turn, double gain, int64_t work) {
  constexpr double kFading = 4;
  const double kept = std::exp(-kFading * static_cast<double>(work) / static_cast<double>(work_));
  for (Turn& any : turns_) {
    any.recent_gain *= kept;
    any.recent_work = any.recent_work * kept + 1;
  }
  turn.recent_gain += gain;
  turn.recent_work += static_cast<double>(work);
}

// Its gain for its work, as a part of the best method's.
double Schedule::Pace(const Turn& turn) const {
  const auto rate = [](const Turn& any) { return any.recent_gain / any.recent_work; };
  const double best = rate(*std::ranges::max_element(turns_, {}, rate));
  return best > 0 ? rate(turn) / best : 1;
}

double Schedule::MeritOf(const Turn& turn) {
  // With no solution yet there may be none, so the proof keeps about half. A sideline already has
  // the other half.
  constexpr double kMostWithoutSolution = 20;
  const Offer& offer = turn.entry.offer;
  const bool has_solution = context_.incumbent.has_solution();
  if (offer.most_merit <= 1 || (!has_solution && context_.meter.side_work() > 0))
    return turn.method->Merit();
  const double hope = std::min(offer.patience * turn.own_work_at_gain / turn.own_work,
                               offer.is_steady ? Pace(turn) : 1);
  const double earned = has_solution ? std::max(offer.most_merit * hope * hope,
                                                offer.least_merit * prospects_.Remoteness())
                                     : std::min(offer.most_merit, kMostWithoutSolution);
  return turn.method->Merit() * std::max(1.0, std::min(earned, prospects_.Leeway()));
}

// The method that was stopped cannot go on from there. Unless it is the one to go, it starts again.
void Schedule::MakeRoom(Turn& stopped) {
  Turn* largest = &stopped;
  for (Turn& turn : turns_) {
    if (turn.method != nullptr && turn.bytes > largest->bytes) largest = &turn;
  }
  largest->over = lost_a_method_ = true;
  for (Turn* const turn : {largest, &stopped}) {
    turn->method.reset();
    turn->bytes = 0;
  }
  context_.meter.ResumeWithMemory();
  context_.note("the method '" + largest->entry.name + "' does not fit in memory, and is left out");
}

// With no method left that could prove anything, the search ends once it has long found nothing.
bool Schedule::IsStuck() const {
  const auto may_prove = [](const Turn& turn) {
    return !turn.over && turn.entry.sharing != Sharing::kSeeded;
  };
  return lost_a_method_ && std::ranges::none_of(turns_, may_prove) &&
         work_ > 2 * work_at_last_gain_ + Param<"schedule.work_without_proof">(context_.meter);
}

bool Schedule::Run(int64_t work) {
  Meter& meter = context_.meter;
  const auto bytes_used = [&] { return meter.memory() == nullptr ? 0 : meter.memory()->used(); };
  while (work > 0 && !context_.incumbent.closed()) {
    context_.incumbent.Refresh();
    Turn* const turn = IsStuck() ? nullptr : Next();
    if (turn == nullptr) return false;
    if (meter.Stopped() && (!meter.out_of_memory() || meter.nesting() > 0)) break;
    const int64_t work_before = meter.work();
    const int64_t bytes_before = bytes_used();
    const int64_t solutions_before = context_.incumbent.num_solutions();
    const Cost cost_before = context_.incumbent.cost();
    const Cost gap =
        context_.incumbent.has_solution() ? cost_before - context_.incumbent.bound() : 0;
    const int64_t length = std::clamp(work_ / 16, Param<"schedule.shortest_turn">(meter),
                                      Param<"schedule.longest_turn">(meter));
    if (!meter.out_of_memory()) Take(*turn, std::min(work, length));
    turn->bytes += bytes_used() - bytes_before;
    if (meter.out_of_memory() && meter.nesting() == 0) MakeRoom(*turn);
    if (turn->over) turn->method.reset();

    const int64_t spent = meter.work() - work_before + 1;
    work_ += spent;
    work -= spent;
    turn->own_work += static_cast<double>(spent);
    // Another worker's solution may have come in too, but is not counted.
    const bool has_gained = context_.incumbent.num_solutions() > solutions_before;
    const auto fall = static_cast<double>(cost_before - context_.incumbent.cost());
    NoteGain(*turn, has_gained && gap > 0 ? fall / static_cast<double>(gap) : 0, spent);
    if (has_gained) {
      work_at_last_gain_ = work_;
      turn->own_work_at_gain = turn->own_work;
    }
    // While one method is sure of its lead, those that wait would take memory for little.
    constexpr double kSureMerit = 10;
    const double lead = turn->method ? std::max(turn->method->Merit() / kSureMerit, 1.0) : 1;
    const int64_t on_side = meter.side_work() - std::exchange(side_work_, meter.side_work());
    waited_ += std::llround(static_cast<double>(spent + on_side) / lead);
    if (turn->method != nullptr)
      turn->work += std::llround(static_cast<double>(spent) / MeritOf(*turn)) + 1;
  }
  return true;
}

}  // namespace trailbound::internal
