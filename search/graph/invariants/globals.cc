#include "search/graph/invariants/globals.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "model/ceiling.h"
#include "model/expressions/globals.h"
#include "model/expressions/values.h"
#include "model/limits.h"
#include "search/graph/invariants/invariants.h"
#include "search/graph/invariants/load_profile.h"
#include "search/local/trackers/tracker.h"

namespace trailbound::internal::graph {
namespace {

class Recomputed final : public Global {
 public:
  Recomputed(std::vector<Input> inputs, int64_t work, Formula formula)
      : Global(std::move(inputs)), work_(work), formula_(std::move(formula)), operands_(size()) {}

  int64_t Reset(Invariants& invariants) override {
    for (int i = 0; i < size(); ++i) operands_[i] = invariants.value(input(i));
    invariants.Charge(work_);
    return formula_(operands_);
  }
  int64_t Update(Invariants& invariants, int64_t /*before*/) override { return Reset(invariants); }
  bool Notify(Invariants& /*invariants*/, int /*position*/, int64_t /*from*/,
              int64_t /*to*/) override {
    return true;
  }

 private:
  int64_t work_;
  Formula formula_;
  std::vector<int64_t> operands_;
};

class DistinctValues final : public Global {
 public:
  DistinctValues(std::vector<Input> inputs, expr::Interval hull)
      : Global(std::move(inputs)), low_(hull.low), counts_(hull.high - hull.low + 1) {}

  int64_t Reset(Invariants& invariants) override {
    std::ranges::fill(counts_, 0);
    int64_t distinct = 0;
    for (int i = 0; i < size(); ++i) distinct += CountOf(invariants.value(input(i)))++ == 0 ? 1 : 0;
    return distinct;
  }

  bool Notify(Invariants& invariants, int /*position*/, int64_t from, int64_t to) override {
    invariants.Store(CountOf(from), CountOf(from) - 1);
    change_ += (CountOf(to) == 0 ? 1 : 0) - (CountOf(from) == 0 ? 1 : 0);
    invariants.Store(CountOf(to), CountOf(to) + 1);
    return true;
  }
  int64_t Update(Invariants& /*invariants*/, int64_t before) override {
    return before + std::exchange(change_, 0);
  }

  std::optional<Advice> Advise(Invariants& invariants, const Wish& wish,
                               SplitMix& random) override {
    invariants.Charge(int64_t{3} * size());
    return !wish.outside && wish.high < invariants.value(wish.cell) ? Gather(invariants, random)
                                                                    : Scatter(invariants, random);
  }
  bool IsSymmetric() const override { return true; }

 private:
  int64_t& CountOf(int64_t value) {
    return counts_[std::min<uint64_t>(value - low_, counts_.size() - 1)];
  }

  // The rarest value joins another.
  Advice Gather(const Invariants& invariants, SplitMix& random) {
    int rarest = random.Below(size());
    for (int i = 0; i < size(); ++i) {
      if (CountOf(invariants.value(input(i))) < CountOf(invariants.value(input(rarest))))
        rarest = i;
    }
    return {Wish::Equal(input(rarest), invariants.value(input(random.Below(size()))))};
  }

  // An input that has been joined by another leaves, best for the value that the other gave up.
  std::optional<Advice> Scatter(const Invariants& invariants, SplitMix& random) {
    const auto has_moved = [&](CellId cell) {
      return invariants.value(cell) != invariants.kept(cell);
    };
    CellId repeated = kNoCell;
    std::optional<int64_t> vacated;
    for (int k = 0, i = random.Below(size()); k < size(); ++k, i = i + 1 < size() ? i + 1 : 0) {
      const CellId cell = input(i);
      if (has_moved(cell)) {
        if (CountOf(invariants.kept(cell)) == 0) vacated = invariants.kept(cell);
      } else if (CountOf(invariants.value(cell)) > 1) {
        repeated = repeated == kNoCell ? cell : repeated;
      }
    }
    if (repeated == kNoCell) return std::nullopt;
    if (vacated) return Advice{Wish::Equal(repeated, *vacated), true};
    const expr::Interval bounds = invariants.wiring().cells[repeated].bounds;
    const int64_t width = bounds.high - bounds.low + 1;
    constexpr int64_t kMostLooks = 256;
    const int64_t first = Domain::DrawBelow(width, random);
    for (int64_t k = 0; k < std::min(width, kMostLooks); ++k) {
      const int64_t value = bounds.low + (first + k) % width;
      if (CountOf(value) == 0 && random.Below(4) > 0) return Advice{Wish::Equal(repeated, value)};
    }
    return Advice{Wish::Unequal(repeated, invariants.value(repeated))};
  }

  int64_t low_;
  std::vector<int64_t> counts_;
  int64_t change_ = 0;  // Not yet in the cell.
};

// Looks at every input only when one that held the extreme has given it up.
class Extreme final : public Global {
 public:
  Extreme(std::vector<Input> inputs, CellId own, bool is_maximum)
      : Global(std::move(inputs)), own_(own), sign_(is_maximum ? 1 : -1) {}

  int64_t Reset(Invariants& invariants) override {
    int64_t most = INT64_MIN;
    for (int i = 0; i < size(); ++i) most = std::max(most, sign_ * invariants.value(input(i)));
    invariants.Charge(size());
    return sign_ * most;
  }

  bool Notify(Invariants& invariants, int /*position*/, int64_t from, int64_t to) override {
    const int64_t held = invariants.value(own_);
    const bool matters = sign_ * from >= sign_ * held;
    must_scan_ |= matters;
    rival_ = std::max(rival_, sign_ * to > sign_ * held ? sign_ * to : INT64_MIN);
    return matters || sign_ * to > sign_ * held;
  }

  int64_t Update(Invariants& invariants, int64_t /*before*/) override {
    const int64_t rival = std::exchange(rival_, INT64_MIN);
    return std::exchange(must_scan_, false) ? Reset(invariants) : sign_ * rival;
  }

  // To bring the extreme in, each input that is beyond must come in. To push it out, any may go.
  std::optional<Advice> Advise(Invariants& invariants, const Wish& wish,
                               SplitMix& random) override {
    const int64_t limit = sign_ > 0 ? wish.high : wish.low;
    const bool brings_in = !wish.outside && sign_ * invariants.value(own_) > sign_ * limit;
    int i = random.Below(size());
    while (brings_in && sign_ * invariants.value(input(i)) <= sign_ * limit) i = (i + 1) % size();
    invariants.Charge(size());
    return Advice{{input(i), wish.low, wish.high, wish.outside}};
  }

 private:
  CellId own_;
  int64_t sign_;
  bool must_scan_ = false;
  int64_t rival_ = INT64_MIN;  // The furthest that an input has gone beyond it, times the sign.
};

// Its value is the function's cost, or where that is forbidden minus a degree of violation.
class Tracked final : public Global {
 public:
  Tracked(std::vector<Input> inputs, std::unique_ptr<Tracker> tracker)
      : Global(std::move(inputs)), tracker_(std::move(tracker)), known_(size()), tuple_(size()) {}

  int64_t Reset(Invariants& invariants) override {
    for (int i = 0; i < size(); ++i) known_[i] = IndexOf(invariants, i, invariants.value(input(i)));
    tuple_ = known_;
    suspects_.clear();
    return ValueOf(tracker_->Reset(known_));
  }

  bool Notify(Invariants& /*invariants*/, int position, int64_t /*from*/, int64_t /*to*/) override {
    if (std::ranges::count(suspects_, position) == 0) suspects_.push_back(position);
    return true;
  }

  // The tracker first catches up with what has been committed since it was last asked.
  int64_t Update(Invariants& invariants, int64_t /*before*/) override {
    if (Shift([&](CellId cell) { return invariants.kept(cell); }, invariants)) {
      tracker_->Try(tuple_, shifts_);
      tracker_->Commit(tuple_, shifts_);
      for (const auto& shift : shifts_) known_[shift.index] = shift.to;
    }
    Shift([&](CellId cell) { return invariants.value(cell); }, invariants);
    std::erase_if(suspects_, [&](int i) { return tuple_[i] == known_[i]; });
    invariants.Charge(30 + 10 * std::ssize(shifts_));
    return ValueOf(tracker_->Try(tuple_, shifts_));
  }

 private:
  static int64_t ValueOf(const Grade& grade) {
    constexpr double kMost = 1e15;
    return grade.violation > 0 ? -std::llround(std::min(std::ceil(grade.violation), kMost))
                               : std::llround(std::min(grade.cost, kMost));
  }
  ValueIndex IndexOf(const Invariants& invariants, int position, int64_t value) const {
    return value - invariants.wiring().cells[input(position)].bounds.low;
  }
  bool Shift(auto value_of, const Invariants& invariants) {
    shifts_.clear();
    for (const int i : suspects_) {
      tuple_[i] = IndexOf(invariants, i, value_of(input(i)));
      if (tuple_[i] != known_[i]) shifts_.push_back({i, known_[i], tuple_[i]});
    }
    return !shifts_.empty();
  }

  std::unique_ptr<Tracker> tracker_;
  Assignment known_;  // To the tracker.
  Assignment tuple_;
  std::vector<int> suspects_;  // All the positions at which the inputs may differ from known_.
  std::vector<internal::Shift> shifts_;
};

// From the definitions, where nothing incremental applies.
Formula DefinitionOf(const expr::Graph& graph, expr::Node node) {
  const expr::Entry& entry = graph[node];
  if (IsGlobalRule(entry))
    return [&entry](std::span<const int64_t> at) { return ViolationOfGlobal(entry, at); };
  return
      [&graph, &entry](std::span<const int64_t> at) { return expr::ValueGiven(graph, entry, at); };
}

expr::Interval HullOf(const std::vector<Input>& inputs, const Wiring& wiring) {
  expr::Interval hull = {expr::kBeyond, -expr::kBeyond};
  for (const Input& input : inputs) {
    const expr::Interval own = wiring.cells[input.cell].bounds;
    hull = {std::min(hull.low, own.low), std::max(hull.high, own.high)};
  }
  return hull;
}

}  // namespace

std::optional<Global::Advice> Global::Advise(Invariants& invariants, const Wish& /*wish*/,
                                             SplitMix& random) {
  const CellId cell = input(random.Below(size()));
  return Advice{Wish::Unequal(cell, invariants.value(cell))};
}

CellId AddFormula(const std::vector<Input>& inputs, expr::Interval bounds, int64_t work,
                  Wiring& wiring, Formula formula) {
  return wiring.AddGlobal(inputs, bounds, [=, formula = std::move(formula)] {
    return std::make_unique<Recomputed>(inputs, work, formula);
  });
}

CellId AddGlobalNode(const expr::Graph& graph, expr::Node node, const std::vector<Input>& inputs,
                     Wiring& wiring) {
  constexpr int64_t kMostCountsPerInput = 512;
  constexpr int64_t kWorkPerOperand = 15;
  const expr::Entry& entry = graph[node];
  const expr::Interval bounds =
      IsGlobalRule(entry) ? expr::Interval{0, kMaxNumber} : expr::Interval{entry.low, entry.high};
  const expr::Interval hull = HullOf(inputs, wiring);
  if (entry.kind == expr::Kind::kOperation) {
    return wiring.AddGlobal(inputs, bounds, [inputs, own = wiring.num_cells(), op = entry.op()] {
      return std::make_unique<Extreme>(inputs, own, op == expr::Operator::kMaximum);
    });
  }
  if (entry.kind == expr::Kind::kDistinct &&
      hull.high - hull.low < kMostCountsPerInput * std::ssize(inputs)) {
    return wiring.AddGlobal(inputs, bounds,
                            [=] { return std::make_unique<DistinctValues>(inputs, hull); });
  }
  if (const std::optional<expr::Interval> horizon = ShortHorizonOf(graph, node)) {
    return wiring.AddGlobal(inputs, bounds, [=] { return MakeLoadProfile(inputs, *horizon); });
  }
  return AddFormula(inputs, bounds, kWorkPerOperand * std::ssize(inputs), wiring,
                    DefinitionOf(graph, node));
}

void AddTracked(const Problem& problem, const Function& function, const std::vector<Input>& inputs,
                Wiring& wiring, Meter& meter) {
  const CellId grade =
      wiring.AddGlobal(inputs, {-kMaxNumber, kMaxNumber}, [inputs, &problem, &function, &meter] {
        return std::make_unique<Tracked>(inputs, MakeTracker(problem, function, meter));
      });
  wiring.Require(grade, {0, kMaxNumber});
  if (MaxAllowedCost(problem, function) == 0) return;
  const Input operands[] = {{grade}, {wiring.AddSum({}, 0)}};
  wiring.AddCell({.kind = CellKind::kOperation,
                  .detail = static_cast<int32_t>(expr::Operator::kMaximum),
                  .bounds = {0, kMaxNumber},
                  .weight = 1},
                 operands);
}

}  // namespace trailbound::internal::graph
