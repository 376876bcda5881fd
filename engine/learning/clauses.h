// Clauses with two watched literals each, and the policy that forgets the learned ones.
//
// A clause of Booleans alone takes four bytes a literal, and a binary one lives in its watches. A
// clause with a bound in it takes sixteen, and its watch on a view says which bound wakes it. At a
// fixpoint, a clause with a false watch has a true literal of no later level.
#ifndef TRAILBOUND_ENGINE_LEARNING_CLAUSES_H_
#define TRAILBOUND_ENGINE_LEARNING_CLAUSES_H_

#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "engine/learning/bounds.h"
#include "engine/learning/literal.h"
#include "engine/learning/watches.h"

namespace trailbound::internal::learning {

// The glue of a learned clause is the number of levels among its literals. Others have this one.
inline constexpr int kPermanent = 0;

// `Entry` is View for clauses of Booleans, where it stands for Raised(view), or else Literal.
template <typename Entry>
class ClauseStore {
 public:
  static constexpr bool kBoolean = std::is_same_v<Entry, View>;

  explicit ClauseStore(Bounds& bounds) : bounds_(bounds) {}

  void AddVariable() { watches_.resize(watches_.size() + 2); }
  // Watches the first two literals, and returns the reason that it gives for the first.
  Reason Add(std::span<const Literal> literals, int glue);

  // The view's lower bound has risen from `old_bound`.
  bool Propagate(View view, int64_t old_bound, int64_t& work);

  // The negations of the literals that are not on `implied`.
  void Explain(int32_t clause, View implied, std::vector<Literal>& out) const {
    for (const Entry entry : EntriesOf(clause)) {
      if (LiteralOf(entry).view != implied) out.push_back(~LiteralOf(entry));
    }
  }
  // Spares a clause that took part in a conflict from the next reduction.
  void MarkUsed(int32_t clause) { Cell(clause, kGlue) |= kUsed; }

  // At a fixpoint of the root. Drops what the root satisfies and the less useful half of the
  // learned clauses, or three quarters of them all if memory is `scarce`.
  void Reduce(bool scarce, int64_t& work);

  // Calls visit(literals, glue) on each clause of three or more literals, or mixed one.
  template <typename Visit>
  void ForEach(Visit visit) const {
    std::vector<Literal> literals;
    for (int32_t clause = 0; clause < std::ssize(arena_); clause = Next(clause)) {
      literals.clear();
      for (const Entry entry : EntriesOf(clause)) literals.push_back(LiteralOf(entry));
      visit(std::span<const Literal>(literals), GlueOf(clause));
    }
  }
  template <typename Visit>
  void ForEachPermanent(Visit visit) const {
    ForEach([&](std::span<const Literal> literals, int glue) {
      if (glue == kPermanent) visit(literals);
    });
  }
  // Calls visit(view) on each Boolean that a binary clause raises along with `boolean`.
  template <typename Visit>
  void ForEachImplied(View boolean, Visit visit) const {
    for (const Watch& watch : watches_[boolean.index]) {
      if (watch.clause == kBinary) visit(watch.blocker);
    }
  }

  int64_t Bytes() const {
    return std::ssize(arena_) * static_cast<int64_t>(sizeof(Entry) + sizeof(Watch) / 2);
  }

 private:
  // The cells before a clause's literals. The last is where its latest search for a watch ended.
  enum Header { kSize, kGlue, kResume, kHeaderSize };
  static constexpr int32_t kUsed = 1 << 30;
  static constexpr int32_t kBinary = -1;
  // In a watch: the mixed clause has two literals, so it need not be read.
  static constexpr int32_t kPair = 1 << 30;

  struct BooleanWatch {
    View blocker;  // Another of the clause's literals. If it is true, the clause is not read.
    int32_t clause;
  };
  using Watch = std::conditional_t<kBoolean, BooleanWatch, BoundWatch>;
  using Watches = std::conditional_t<kBoolean, std::vector<BooleanWatch>, BoundWatches>;

  static Literal LiteralOf(View entry) { return Raised(entry); }
  static Literal LiteralOf(Literal entry) { return entry; }
  static Entry EntryOf(Literal literal) {
    if constexpr (kBoolean) {
      return literal.view;
    } else {
      return literal;
    }
  }
  int32_t& Cell(int32_t clause, Header cell) {
    if constexpr (kBoolean) {
      return arena_[clause + cell].index;
    } else {
      return arena_[clause + cell].view.index;
    }
  }
  int32_t Read(int32_t clause, Header cell) const {
    return LiteralOf(arena_[clause + cell]).view.index;
  }
  int32_t GlueOf(int32_t clause) const { return Read(clause, kGlue) & ~kUsed; }
  int32_t Next(int32_t clause) const { return clause + kHeaderSize + Read(clause, kSize); }
  std::span<const Entry> EntriesOf(int32_t clause) const {
    return {arena_.data() + clause + kHeaderSize, static_cast<size_t>(Read(clause, kSize))};
  }

  static Watch MakeWatch(Entry watched, Entry blocker, int32_t clause);
  void Attach(Entry watched, Entry blocker, int32_t clause);
  bool Wake(std::vector<Watch>& watches, View view, int64_t old_bound, int64_t& work,
            int32_t& misses);
  std::vector<int32_t> LeastUseful(bool scarce) const;

  Bounds& bounds_;
  std::vector<Entry> arena_;
  std::vector<Watches> watches_;  // By the view whose rise falsifies the literal.
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_ENGINE_LEARNING_CLAUSES_H_
