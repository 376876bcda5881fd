#include "propagators/learning/integer/matching.h"

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <utility>

#include "base/check.h"
#include "engine/learning/constraint.h"
#include "engine/learning/tuning.h"
#include "propagators/learning/integer/back_off.h"
#include "trail/reversible.h"

namespace trailbound::internal::learning {
namespace {

class Matching final : public Constraint {
 public:
  using Bits = uint64_t;  // A set of seats, or of items.

  // An item and a value.
  struct Edge {
    int item;
    Bits seats;
    Literal takes;
    // Why it was last barred: these items have no seats but these.
    Bits hall_items = 0;
    Bits hall_seats = 0;
  };

  // The edges are in the order of their items.
  Matching(int num_items, std::vector<Edge> edges, int64_t patience)
      : edges_(std::move(edges)),
        open_(num_items),
        seat_of_(num_items, kNone),
        back_off_(patience) {
    for (int item = 0; item <= num_items; ++item) {
      first_edge_.push_back(static_cast<int>(
          std::ranges::lower_bound(edges_, item, {}, &Edge::item) - edges_.begin()));
    }
  }

  const char* kind() const override { return "learning.matching"; }
  Speed speed() const override { return kSlow; }

  void Attach(Solver& solver) override {
    for (int item = 0; item < num_items(); ++item)
      open_.Set(solver.trail(), item, static_cast<int64_t>(OpenFromScratch(solver.bounds(), item)));
    for (int e = 0; e < std::ssize(edges_); ++e) solver.Watch(-edges_[e].takes.view, *this, e);
  }

  bool Notify(Solver& solver, int tag, int64_t) override {
    const Edge& edge = edges_[tag];
    open_.Set(solver.trail(), edge.item, static_cast<int64_t>(Open(edge.item) & ~edge.seats));
    return true;
  }

  bool Propagate(Solver& solver) override {
    if (solver.level() > 0 && back_off_.Skip()) return true;
    Bounds& bounds = solver.bounds();
    const Time before = bounds.now();
    solver.meter().Charge(kWorkPerItem * num_items());
    bool consistent = true;
    for (int item = 0; item < num_items(); ++item) {
      TB_CHECK_SLOW(solver.meter(), Open(item) == OpenFromScratch(bounds, item));
      if (seat_of_[item] != kNone && (Open(item) & Bit(seat_of_[item])) == 0)
        taken_ ^= Bit(std::exchange(seat_of_[item], kNone));
    }
    for (int item = 0; item < num_items() && consistent; ++item) {
      Bits seen = 0;
      if (seat_of_[item] != kNone || Seat(item, seen)) continue;
      reason_.clear();
      AppendConfinement(OwnersOf(seen) | Bit(item), seen, reason_);
      consistent = bounds.Set(kFalse, reason_);
    }
    consistent = consistent && BarFromHallSets(bounds);
    back_off_.Record(!consistent || bounds.now() > before);
    return consistent;
  }

  void Explain(Solver& solver, int32_t data, Literal, Time, std::vector<Literal>& out) override {
    solver.meter().Charge(kWorkPerItem * num_items());
    AppendConfinement(edges_[data].hall_items, edges_[data].hall_seats, out);
  }

 private:
  static constexpr int kNone = -1;
  static constexpr int64_t kWorkPerItem = 12;

  static Bits Bit(int k) { return Bits{1} << k; }
  static int First(Bits bits) { return std::countr_zero(bits); }
  int num_items() const { return static_cast<int>(seat_of_.size()); }
  Bits Open(int item) const { return static_cast<Bits>(open_[item]); }

  Bits OpenFromScratch(const Bounds& bounds, int item) const {
    Bits open = 0;
    for (int e = first_edge_[item]; e < first_edge_[item + 1]; ++e)
      open |= bounds.IsFalse(edges_[e].takes) ? 0 : edges_[e].seats;
    return open;
  }

  Bits OwnersOf(Bits seats) const {
    Bits owners = 0;
    for (; seats != 0; seats &= seats - 1) owners |= Bit(owners_[First(seats)]);
    return owners;
  }

  // Along an augmenting path. If there is none, `seen` is all that the paths reach.
  bool Seat(int item, Bits& seen) {
    const auto take = [&](int seat) {
      taken_ |= Bit(seat);
      owners_[seat_of_[item] = seat] = item;
      return true;
    };
    if (const Bits free = Open(item) & ~taken_; free != 0) return take(First(free));
    Bits next = Open(item) & ~seen;
    for (seen |= next; next != 0; next &= next - 1) {
      if (Seat(owners_[First(next)], seen)) return take(First(next));
    }
    return false;
  }

  // A seat leads to the others that its owner may move to. These follow that, from taken seats.
  Bits Descendants(Bits seats) const {
    for (Bits waiting = seats; waiting != 0;) {
      const Bits fresh = Open(owners_[First(waiting)]) & ~seats;
      waiting = (waiting & (waiting - 1)) | fresh;
      seats |= fresh;
    }
    return seats;
  }
  Bits Ancestors(Bits seats, Bits among) const {
    for (Bits before = 0; before != seats;) {
      before = seats;
      for (Bits left = among & ~seats; left != 0; left &= left - 1)
        seats |= (Open(owners_[First(left)]) & seats) != 0 ? Bit(First(left)) : 0;
    }
    return seats;
  }

  // What a seat leads to is a Hall set unless it holds a free seat. It is the least one for the
  // seats of that strongly connected component, so their reasons are short.
  bool BarFromHallSets(Bounds& bounds) {
    Bits trapped = taken_ & ~Ancestors(~taken_, taken_);
    Bits unsettled = 0;
    for (int item = 0; item < num_items(); ++item) {
      if (std::has_single_bit(Open(item))) {
        trapped &= ~Open(item);
      } else {
        unsettled |= Bit(item);
      }
    }
    while (trapped != 0) {
      const Bits seats = Descendants(Bit(First(trapped)));
      const Bits component = Ancestors(Bit(First(trapped)), seats);
      const Bits items = OwnersOf(seats);
      trapped &= ~component;
      for (Bits others = unsettled & ~items; others != 0; others &= others - 1) {
        const int item = First(others);
        if ((Open(item) & component) == 0) continue;
        for (int e = first_edge_[item]; e < first_edge_[item + 1]; ++e) {
          Edge& edge = edges_[e];
          if ((edge.seats & component) == 0 || bounds.IsFalse(edge.takes)) continue;
          edge.hall_items = items;
          edge.hall_seats = seats;
          if (!bounds.Set(~edge.takes, Lazy(e))) return false;
        }
      }
    }
    return true;
  }

  void AppendConfinement(Bits items, Bits seats, std::vector<Literal>& out) const {
    for (; items != 0; items &= items - 1) {
      for (int e = first_edge_[First(items)]; e < first_edge_[First(items) + 1]; ++e) {
        if ((edges_[e].seats & seats) == 0) out.push_back(~edges_[e].takes);
      }
    }
  }

  std::vector<Edge> edges_;
  std::vector<int> first_edge_;
  ReversibleArray<int64_t> open_;  // Each item's seats.
  // The matching stays valid when seats come back, so it is not trailed.
  std::vector<int> seat_of_;
  std::array<int, kMostMatched> owners_ = {};
  Bits taken_ = 0;
  BackOff back_off_;
  std::vector<Literal> reason_;
};

}  // namespace

void AddMatching(Solver& solver, int num_items, const std::vector<Seats>& values) {
  constexpr int kFewestItems = 4;
  const int64_t patience = Param<"learning.matching_patience">(solver.meter());
  if (patience == 0 || num_items < kFewestItems || num_items > kMostMatched) return;
  std::vector<Matching::Edge> edges;
  int64_t num_seats = 0;
  for (const auto& [count, takers] : values) {
    if (count <= 0) continue;
    if (count > kMostMatched - num_seats) return;
    const Matching::Bits seats = ~Matching::Bits{0} >> (kMostMatched - count) << num_seats;
    num_seats += count;
    for (const auto& [item, takes] : takers) {
      if (!edges.empty() && edges.back().item == item && edges.back().seats == seats) return;
      if (!solver.bounds().IsFalse(takes)) edges.push_back({item, seats, takes});
    }
  }
  std::ranges::stable_sort(edges, {}, &Matching::Edge::item);
  solver.Add(std::make_unique<Matching>(num_items, std::move(edges), patience));
}

}  // namespace trailbound::internal::learning
