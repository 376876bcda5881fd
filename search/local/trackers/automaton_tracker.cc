// The trackers of automata.
#include <algorithm>
#include <limits>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "model/structure/transitions.h"
#include "search/local/trackers/tracker.h"

namespace trailbound::internal {
namespace {

std::pair<int, int> Stretch(std::span<const Shift> shifts) {
  const auto [first, last] = std::ranges::minmax(shifts, {}, &Shift::index);
  return {first.index, last.index + 1};
}

// Follows the one path of a deterministic automaton. Where an arc is missing it counts a violation
// and goes on from a state that such a symbol leads to. After a change it soon rejoins the old
// path.
class PathTracker final : public Tracker {
 public:
  PathTracker(const Function& function, Transitions transitions, Cost top, Meter& meter)
      : function_(function),
        form_(std::get<Automaton>(function.form)),
        transitions_(std::move(transitions)),
        top_(top),
        meter_(meter),
        recovery_(transitions_.num_symbols(), transitions_.start()),
        states_(function.arity() + 1, transitions_.start()),
        steps_(function.arity()) {
    for (Symbol s = 0; s < transitions_.num_symbols(); ++s) {
      for (int q = form_.num_states() - 1; q >= -1; --q) {
        const int to = transitions_.At(q < 0 ? transitions_.start() : q, s).to;
        if (to >= 0) recovery_[s] = to;
      }
    }
  }

  Grade Reset(Tuple tuple) override {
    total_ = Grade().Add(form_.start_costs[states_[0]], 1, top_);
    std::ranges::fill(steps_, Grade());
    return total_ = Follow<true>(tuple, {0, function_.arity()});
  }
  Grade Try(Tuple tuple, std::span<const Shift> shifts) override {
    return Follow<false>(tuple, Stretch(shifts));
  }
  void Commit(Tuple tuple, std::span<const Shift> shifts) override {
    total_ = Follow<true>(tuple, Stretch(shifts));
  }

 private:
  template <bool kKeeps>
  Grade Follow(Tuple tuple, std::pair<int, int> changed) {
    const int n = function_.arity();
    Grade total = total_;
    int state = states_[changed.first];
    int i = changed.first;
    for (; i < n && (i < changed.second || state != states_[i]); ++i) {
      if (kKeeps) states_[i] = state;
      const Symbol symbol = function_.SymbolAt(i, tuple[i]);
      const Transitions::Arc arc = transitions_.At(state, symbol);
      Grade step = Grade().Add(arc.cost, 1, top_);
      state = arc.to >= 0 ? arc.to : symbol < recovery_.size() ? recovery_[symbol] : states_[0];
      if (i + 1 == n) step.Add(form_.final_costs[state], 1, top_);
      total.cost += step.cost - steps_[i].cost;
      total.violation += step.violation - steps_[i].violation;
      if (kKeeps) steps_[i] = step;
    }
    meter_.Charge(int64_t{5} * (i - changed.first));
    return total;
  }

  const Function& function_;
  const Automaton& form_;
  Transitions transitions_;
  Cost top_;
  Meter& meter_;
  std::vector<int> recovery_;
  std::vector<int> states_;   // Before each position.
  std::vector<Grade> steps_;  // Of each position; the last has the final cost too.
  Grade total_;
};

// Keeps the best grade from the start to each state of each layer, and from there to the end, so a
// move is priced over the stretch that it changes. A hard substitution is one violation.
class LayerTracker final : public Tracker {
 public:
  LayerTracker(const Function& function, Cost top, Meter& meter)
      : function_(function), form_(std::get<Automaton>(function.form)), top_(top), meter_(meter) {
    forward_.assign(function.arity() + 1, Layer(form_.num_states()));
    backward_ = forward_;
    for (int q = 0; q < form_.num_states(); ++q) {
      forward_.front()[q] = Charged({}, form_.start_costs[q]);
      backward_.back()[q] = Charged({}, form_.final_costs[q]);
    }
    Insert(forward_.front(), false);
    Insert(backward_.back(), true);
  }

  Grade Reset(Tuple tuple) override {
    forward_end_ = 0;
    backward_begin_ = function_.arity();
    return Over(tuple, {0, function_.arity()});
  }
  Grade Try(Tuple tuple, std::span<const Shift> shifts) override {
    return Over(tuple, Stretch(shifts));
  }
  void Commit(Tuple /*tuple*/, std::span<const Shift> shifts) override {
    const auto [begin, end] = Stretch(shifts);
    forward_end_ = std::min(forward_end_, begin);
    backward_begin_ = std::max(backward_begin_, end);
  }

 private:
  using Layer = std::vector<Grade>;
  static constexpr Grade kUnreached = {0, std::numeric_limits<double>::infinity()};

  static bool Improve(Grade& grade, const Grade& other) {
    const bool is_better =
        std::pair(other.violation, other.cost) < std::pair(grade.violation, grade.cost);
    if (is_better) grade = other;
    return is_better;
  }
  Grade Charged(Grade grade, Cost cost) const {
    return cost < top_ ? grade.Add(cost, 1, top_) : kUnreached;
  }

  void Insert(Layer& layer, bool backward) const {
    for (bool changed = form_.insertion_or_deletion < top_; changed;) {
      changed = false;
      for (const Automaton::Arc& arc : form_.arcs) {
        const Grade grade = Charged(layer[backward ? arc.to : arc.from], arc.cost);
        changed |= Improve(layer[backward ? arc.from : arc.to],
                           Charged(grade, form_.insertion_or_deletion));
      }
    }
  }

  void Read(const Layer& from, Symbol symbol, bool backward, Layer& to) const {
    to.resize(from.size());
    for (size_t q = 0; q < from.size(); ++q) to[q] = Charged(from[q], form_.insertion_or_deletion);
    for (const Automaton::Arc& arc : form_.arcs) {
      Grade grade = Charged(from[backward ? arc.to : arc.from], arc.cost);
      if (arc.symbol != symbol) grade.Add(form_.substitution, 1, top_);
      Improve(to[backward ? arc.from : arc.to], grade);
    }
    Insert(to, backward);
    meter_.Charge(4 * std::ssize(form_.arcs) + std::ssize(from));
  }

  // The layers outside the stretch read only values that have not changed, so they are kept.
  Grade Over(Tuple tuple, std::pair<int, int> changed) {
    const auto symbol = [&](int i) { return function_.SymbolAt(i, tuple[i]); };
    for (int& i = forward_end_; i < changed.first; ++i)
      Read(forward_[i], symbol(i), false, forward_[i + 1]);
    for (int& i = backward_begin_; i > changed.second; --i)
      Read(backward_[i], symbol(i - 1), true, backward_[i - 1]);
    here_ = forward_[changed.first];
    for (int i = changed.first; i < changed.second; ++i) {
      Read(here_, symbol(i), false, next_);
      here_.swap(next_);
    }
    Grade best = {0, function_.arity() + 1.0};
    for (size_t q = 0; q < here_.size(); ++q) {
      const Grade& rest = backward_[changed.second][q];
      Improve(best, {here_[q].cost + rest.cost, here_[q].violation + rest.violation});
    }
    return best;
  }

  const Function& function_;
  const Automaton& form_;
  Cost top_;
  Meter& meter_;
  std::vector<Layer> forward_;   // Right up to forward_end_.
  std::vector<Layer> backward_;  // Right from backward_begin_ on.
  int forward_end_ = 0;
  int backward_begin_ = 0;
  Layer here_;
  Layer next_;
};

}  // namespace

// Null if the layers would be too large.
std::unique_ptr<Tracker> MakeAutomatonTracker(const Function& function, Cost top, Meter& meter) {
  constexpr int64_t kMostEntries = 2'000'000;
  const auto& form = std::get<Automaton>(function.form);
  if (std::optional<Transitions> transitions = Transitions::Of(form, top)) {
    return std::make_unique<PathTracker>(function, std::move(*transitions), top, meter);
  }
  if (int64_t{function.arity()} * form.num_states() > kMostEntries) return nullptr;
  return std::make_unique<LayerTracker>(function, top, meter);
}

}  // namespace trailbound::internal
