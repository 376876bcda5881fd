#include "search/local/trackers/tracker.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "model/evaluate.h"

namespace trailbound::internal {
namespace {

Grade GradeOf(Cost cost, Cost top) { return Grade().Add(cost, 1, top); }

class DenseTracker final : public Tracker {
 public:
  DenseTracker(const Table& table, Cost top) : costs_(table.costs().data()), top_(top) {
    int64_t stride = table.num_listed();
    for (const int size : table.sizes()) strides_.push_back(stride /= size);
  }

  Grade Reset(Tuple tuple) override {
    cell_ = 0;
    for (size_t i = 0; i < tuple.size(); ++i) cell_ += strides_[i] * tuple[i];
    return GradeOf(costs_[cell_], top_);
  }
  Grade Try(Tuple /*tuple*/, std::span<const Shift> shifts) override {
    tried_ = cell_;
    for (const Shift& shift : shifts) tried_ += strides_[shift.index] * (shift.to - shift.from);
    return GradeOf(costs_[tried_], top_);
  }
  void Commit(Tuple /*tuple*/, std::span<const Shift> /*shifts*/) override { cell_ = tried_; }

 private:
  const Cost* costs_;
  Cost top_;
  std::vector<int64_t> strides_;
  int64_t cell_ = 0;
  int64_t tried_ = 0;
};

// Looks at every position only when the one that holds the extreme gives it up.
class ExtremumTracker final : public Tracker {
 public:
  ExtremumTracker(const Extremum& form, Cost top, Meter& meter)
      : form_(form), top_(top), meter_(meter) {}

  Grade Reset(Tuple tuple) override {
    holder_ = Scan(tuple);
    num_forbidden_ = 0;
    for (int i = 0; i < tuple.size(); ++i) num_forbidden_ += Forbids(i, tuple[i]);
    return Try(tuple, {});
  }
  Grade Try(Tuple tuple, std::span<const Shift> shifts) override {
    const bool gives_up = std::ranges::count(shifts, holder_, &Shift::index) > 0;
    tried_holder_ = gives_up ? Scan(tuple) : holder_;
    tried_forbidden_ = num_forbidden_;
    for (const Shift& shift : shifts) {
      if (Beats(tuple, shift.index, tried_holder_)) tried_holder_ = shift.index;
      tried_forbidden_ += Forbids(shift.index, shift.to) - Forbids(shift.index, shift.from);
    }
    Grade grade = GradeOf(form_.costs[tried_holder_][tuple[tried_holder_]], top_);
    if (form_.is_max) grade.violation = tried_forbidden_;
    return grade;
  }
  void Commit(Tuple /*tuple*/, std::span<const Shift> /*shifts*/) override {
    holder_ = tried_holder_;
    num_forbidden_ = tried_forbidden_;
  }

 private:
  int Forbids(int i, ValueIndex a) const { return form_.costs[i][a] >= top_ ? 1 : 0; }
  bool Beats(Tuple tuple, int i, int j) const {
    const Cost own = form_.costs[i][tuple[i]];
    return form_.is_max ? own > form_.costs[j][tuple[j]] : own < form_.costs[j][tuple[j]];
  }
  int Scan(Tuple tuple) const {
    int best = 0;
    for (int i = 1; i < tuple.size(); ++i) best = Beats(tuple, i, best) ? i : best;
    meter_.Charge(2 * std::ssize(tuple));
    return best;
  }

  const Extremum& form_;
  Cost top_;
  Meter& meter_;
  int holder_ = 0;
  int num_forbidden_ = 0;
  int tried_holder_ = 0;
  int tried_forbidden_ = 0;
};

// Costs each tuple from the definition. `gauge`, if any, is a function whose cost is the degree of
// violation of a tuple that is forbidden.
class DefinitionTracker final : public Tracker {
 public:
  DefinitionTracker(const Function& function, std::optional<Function> gauge, Cost top, int64_t work,
                    Meter& meter)
      : function_(function), gauge_(std::move(gauge)), top_(top), work_(work), meter_(meter) {}

  Grade Reset(Tuple tuple) override {
    meter_.Charge(work_);
    const Cost cost = Evaluate(function_, tuple);
    if (cost < top_) return GradeOf(cost, top_);
    if (!gauge_.has_value())
      return {.violation = DegreeOf({tuple, function_.symbols, function_.numbers})};
    meter_.Charge(work_);
    const Cost distance = std::clamp<Cost>(Evaluate(*gauge_, tuple), 1, function_.arity());
    return {.violation = static_cast<double>(distance)};
  }
  Grade Try(Tuple tuple, std::span<const Shift> /*shifts*/) override { return Reset(tuple); }

 private:
  // A rule over integers measures in its own units, which may be large, so only the order counts.
  double DegreeOf(const Arguments& arguments) const {
    const auto degree = [&](const auto& form) -> double {
      if constexpr (requires { form.Violation(arguments); }) {
        return 1 + std::log(std::max(static_cast<double>(form.Violation(arguments)), 1.0));
      }
      return 1;
    };
    return std::visit(degree, function_.form);
  }

  const Function& function_;
  std::optional<Function> gauge_;
  Cost top_;
  int64_t work_;
  Meter& meter_;
};

// The Hamming distance to the language.
Function GaugeOf(Function function, Cost top) {
  auto& form = std::get<Grammar>(function.form);
  form.substitution = 1;
  for (auto& rule : form.terminal_rules) rule.cost = rule.cost < top ? 0 : kForbidden;
  for (auto& rule : form.pair_rules) rule.cost = rule.cost < top ? 0 : kForbidden;
  return function;
}

}  // namespace

std::unique_ptr<Tracker> MakeTracker(const Problem& problem, const Function& function,
                                     Meter& meter) {
  const Form& form = function.form;
  const Cost top = problem.top;
  const int64_t n = function.arity();
  std::unique_ptr<Tracker> tracker;
  std::optional<Function> gauge;
  int64_t work = 40 + 10 * n;
  if (function.table() != nullptr && function.table()->is_dense()) {
    tracker = std::make_unique<DenseTracker>(*function.table(), top);
  } else if (const auto* extremum = std::get_if<Extremum>(&form)) {
    tracker = std::make_unique<ExtremumTracker>(*extremum, top, meter);
  } else if (const auto* automaton = std::get_if<Automaton>(&form)) {
    tracker = MakeAutomatonTracker(function, top, meter);
    work += 4 * n * std::ssize(automaton->arcs);
  } else if (const auto* grammar = std::get_if<Grammar>(&form)) {
    gauge = GaugeOf(function, top);
    work += n * n * (n * std::ssize(grammar->pair_rules) / 3 + grammar->num_nonterminals);
  } else if (std::holds_alternative<Tasks>(form) && !IsRule(function)) {
    tracker = MakeResourceTracker(function, top, meter);
  } else {
    tracker = MakeCountTracker(problem, function, meter);
  }
  if (tracker != nullptr) return tracker;
  return std::make_unique<DefinitionTracker>(function, std::move(gauge), top, work, meter);
}

}  // namespace trailbound::internal
