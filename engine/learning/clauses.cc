#include "engine/learning/clauses.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace trailbound::internal::learning {
namespace {

// Work, in nanoseconds.
constexpr int kWorkPerWatch = 2;
constexpr int kWorkPerClauseRead = 22;
constexpr int kWorkPerEntryMoved = 8;

constexpr int kGlueKeptForGood = 2;
constexpr int kGlueKeptWhileUsed = 6;

}  // namespace

template <typename Entry>
typename ClauseStore<Entry>::Watch ClauseStore<Entry>::MakeWatch([[maybe_unused]] Entry watched,
                                                                 Entry blocker, int32_t clause) {
  if constexpr (kBoolean) {
    return {blocker, clause};
  } else {
    return {(~watched).bound, blocker.bound, blocker.view, clause};
  }
}

template <typename Entry>
void ClauseStore<Entry>::Attach(Entry watched, Entry blocker, int32_t clause) {
  watches_[(-LiteralOf(watched).view).index].push_back(MakeWatch(watched, blocker, clause));
}

template <typename Entry>
Reason ClauseStore<Entry>::Add(std::span<const Literal> literals, int glue) {
  const bool binary = kBoolean && literals.size() == 2;
  const int32_t clause = binary ? kBinary : static_cast<int32_t>(arena_.size());
  const int32_t watched = literals.size() == 2 ? clause | kPair : clause;
  Attach(EntryOf(literals[0]), EntryOf(literals[1]), watched);
  Attach(EntryOf(literals[1]), EntryOf(literals[0]), watched);
  if (binary) return {Reason::kImplication, (-literals[1].view).index};
  arena_.resize(arena_.size() + kHeaderSize);
  Cell(clause, kSize) = static_cast<int32_t>(literals.size());
  Cell(clause, kGlue) = glue | kUsed;
  Cell(clause, kResume) = 2;
  for (const Literal literal : literals) arena_.push_back(EntryOf(literal));
  return {kBoolean ? Reason::kBooleanClause : Reason::kMixedClause, clause};
}

template <typename Entry>
bool ClauseStore<Entry>::Propagate(View view, int64_t old_bound, int64_t& work) {
  Watches& watches = watches_[view.index];
  int32_t misses = 0;
  if constexpr (kBoolean) {
    return Wake(watches, view, old_bound, work, misses);
  } else {
    const int last = watches.PlaceOf(bounds_.Lower(view));
    for (int place = watches.PlaceOf(old_bound + 1); place <= last; ++place, ++work) {
      if (!Wake(watches.bucket(place), view, old_bound, work, misses)) return false;
    }
    watches.CountMisses(misses);
    return true;
  }
}

template <typename Entry>
inline bool ClauseStore<Entry>::Wake(std::vector<Watch>& watches, View view,
                                     [[maybe_unused]] int64_t old_bound, int64_t& work,
                                     [[maybe_unused]] int32_t& misses) {
  if (watches.empty()) return true;
  const int8_t* const truth = bounds_.truths();
  [[maybe_unused]] const auto rise = static_cast<uint64_t>(bounds_.Lower(view) - old_bound);
  const auto is_true = [&](Entry entry) {
    if constexpr (kBoolean) return truth[entry.index] > 0;
    return bounds_.IsTrue(LiteralOf(entry));
  };
  const auto is_false = [&](Entry entry) {
    if constexpr (kBoolean) return truth[entry.index] < 0;
    return bounds_.IsFalse(LiteralOf(entry));
  };

  // A watch that moves is replaced by the last one, so the others are never copied.
  Watch* next = watches.data();
  Watch* end = next + watches.size();
  int64_t spent = kWorkPerWatch * std::ssize(watches);
  bool consistent = true;
  while (next != end) {
    Watch* const watch = next++;
    if constexpr (kBoolean) {
      const int8_t blocker = truth[watch->blocker.index];
      if (blocker > 0) continue;
      if (watch->clause == kBinary) {
        const Reason reason = {Reason::kImplication, view.index};
        if (blocker < 0) {
          consistent = bounds_.Fail(Raised(watch->blocker), reason);
          break;
        }
        bounds_.Raise(watch->blocker, reason);
        continue;
      }
    } else {
      if (static_cast<uint64_t>(watch->trigger - old_bound - 1) >= rise) {
        ++misses;
        continue;
      }
      if (bounds_.Lower(watch->blocker) >= watch->blocker_bound) continue;
      if ((watch->clause & kPair) != 0) {
        consistent = bounds_.Set({watch->blocker, watch->blocker_bound},
                                 Reason{Reason::kMixedClause, watch->clause ^ kPair});
        if (!consistent) break;
        continue;
      }
    }
    spent += kWorkPerClauseRead;
    const int32_t clause = watch->clause;
    Entry* const entries = arena_.data() + clause + kHeaderSize;
    if (LiteralOf(entries[0]).view == -view) std::swap(entries[0], entries[1]);
    const Entry other = entries[0];
    if (is_true(other)) {
      *watch = MakeWatch(entries[1], other, clause);
      continue;
    }
    const int size = Cell(clause, kSize);
    const int resume = Cell(clause, kResume);
    int found = resume;
    while (found < size && is_false(entries[found])) ++found;
    spent += found - resume;
    if (found == size) {
      for (found = 2; found < resume && is_false(entries[found]);) ++found;
      spent += found;
      if (found == resume) found = size;
    }
    if (found == size) {
      const Reason reason = {kBoolean ? Reason::kBooleanClause : Reason::kMixedClause, clause};
      if (!bounds_.Set(LiteralOf(other), reason)) {
        consistent = false;
        break;
      }
    } else if (is_true(entries[found])) {
      *watch = MakeWatch(entries[1], entries[found], clause);
    } else {
      Cell(clause, kResume) = found;
      std::swap(entries[1], entries[found]);
      Attach(entries[1], other, clause);  // To another list: a clause has a view only once.
      *--next = *--end;
    }
  }
  watches.resize(end - watches.data());
  work += spent;
  return consistent;
}

// In the order of the arena.
template <typename Entry>
std::vector<int32_t> ClauseStore<Entry>::LeastUseful(bool scarce) const {
  std::vector<std::tuple<bool, int, int, int32_t>> ranked;
  for (int32_t clause = 0; clause < std::ssize(arena_); clause = Next(clause)) {
    const int glue = GlueOf(clause);
    const bool used = Read(clause, kGlue) != glue;
    const bool kept = glue <= (used ? kGlueKeptWhileUsed : kGlueKeptForGood);
    if (glue != kPermanent && (scarce || !kept)) {
      ranked.emplace_back(!used, glue, Read(clause, kSize), clause);
    }
  }
  const auto worse = ranked.begin() + ranked.size() / (scarce ? 4 : 2);
  std::nth_element(ranked.begin(), worse, ranked.end());
  std::vector<int32_t> clauses;
  for (auto it = worse; it != ranked.end(); ++it) clauses.push_back(std::get<3>(*it));
  std::sort(clauses.begin(), clauses.end());
  return clauses;
}

template <typename Entry>
void ClauseStore<Entry>::Reduce(bool scarce, int64_t& work) {
  if (arena_.empty()) return;
  work += kWorkPerEntryMoved * (std::ssize(arena_) + std::ssize(watches_));
  const std::vector<int32_t> dropped = LeastUseful(scarce);
  for (Watches& watches : watches_) {
    if constexpr (kBoolean) {
      std::erase_if(watches, [&](const Watch& watch) {
        return watch.clause != kBinary || bounds_.Truth(watch.blocker) > 0;
      });
      if (watches.capacity() > 4 * watches.size() + 256) watches.shrink_to_fit();
    } else {
      watches.Clear();
    }
  }
  ClauseStore old(bounds_);
  old.arena_.swap(arena_);
  arena_.reserve(old.arena_.size());
  auto next_dropped = dropped.begin();
  std::vector<Literal> open;
  for (int32_t clause = 0; clause < std::ssize(old.arena_); clause = old.Next(clause)) {
    if (next_dropped != dropped.end() && *next_dropped == clause) {
      ++next_dropped;
      continue;
    }
    open.clear();
    bool satisfied = false;
    for (const Entry entry : old.EntriesOf(clause)) {
      satisfied |= bounds_.IsTrue(LiteralOf(entry));
      if (!bounds_.IsFalse(LiteralOf(entry))) open.push_back(LiteralOf(entry));
    }
    if (satisfied) continue;
    const Reason added = Add(open, old.GlueOf(clause));
    if (added.source != Reason::kImplication) Cell(added.data, kGlue) &= ~kUsed;
  }
}

template Reason ClauseStore<View>::Add(std::span<const Literal>, int);
template Reason ClauseStore<Literal>::Add(std::span<const Literal>, int);
template bool ClauseStore<View>::Propagate(View, int64_t, int64_t&);
template bool ClauseStore<Literal>::Propagate(View, int64_t, int64_t&);
template void ClauseStore<View>::Reduce(bool, int64_t&);
template void ClauseStore<Literal>::Reduce(bool, int64_t&);

}  // namespace trailbound::internal::learning
