#include "api/stepwise/nogoods.h"

#include <algorithm>

namespace trailbound::api {

void Nogoods::Add(Conditions clause) {
  waiting_.push_back(static_cast<int>(clauses_.size()));
  clauses_.push_back(std::move(clause));
}

// Brings a condition that can hold to the watched place. False if only the other watch could.
bool Nogoods::Mend(Watch watch, const Domains& domains) {
  Conditions& clause = clauses_[watch.clause];
  if (domains.Admits(clause[watch.place])) return true;
  const auto other = std::find_if(clause.begin() + 2, clause.end(),
                                  [&](const auto& condition) { return domains.Admits(condition); });
  if (other != clause.end()) std::swap(clause[watch.place], *other);
  return other != clause.end();
}

void Nogoods::Attach(Watch watch) {
  const internal::VarId x = clauses_[watch.clause][watch.place].variable;
  if (x >= watches_.size()) watches_.resize(x + 1);
  watches_[x].push_back(watch);
}

bool Nogoods::Admit(int clause, Domains& domains, int num_frames) {
  Conditions& conditions = clauses_[clause];
  const auto num_open =
      std::partition(conditions.begin(), conditions.end(),
                     [&](const auto& condition) { return domains.Admits(condition); }) -
      conditions.begin();
  if (num_open < 2) {
    aside_.emplace_back(num_frames, clause);
    return num_open == 1 && domains.Deduce(conditions[0]);
  }
  for (const int place : {0, 1}) Attach({clause, place});
  return true;
}

bool Nogoods::Propagate(Domains& domains, int num_frames) {
  bool holds = true;
  for (; holds && !waiting_.empty(); waiting_.pop_back())
    holds = Admit(waiting_.back(), domains, num_frames);
  std::ranges::sort(woken_);
  woken_.erase(std::unique(woken_.begin(), woken_.end()), woken_.end());
  for (const internal::VarId x : std::exchange(woken_, {})) {
    for (const Watch watch : std::exchange(watches_[x], {})) {
      if (holds && !Mend(watch, domains)) {
        const internal::Assumption& last = clauses_[watch.clause][1 - watch.place];
        holds = domains.Admits(last) && domains.Deduce(last);
      }
      Attach(watch);
    }
  }
  return holds;
}

bool Nogoods::Backtrack(int num_frames) {
  woken_.clear();
  for (; !aside_.empty() && aside_.back().first > num_frames; aside_.pop_back())
    waiting_.push_back(aside_.back().second);
  return !waiting_.empty();
}

}  // namespace trailbound::api
