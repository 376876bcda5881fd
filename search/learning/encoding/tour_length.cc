#include "search/learning/encoding/tour_length.h"

#include <algorithm>
#include <map>
#include <optional>
#include <variant>
#include <vector>

#include "propagators/learning/integer/linear.h"

namespace trailbound::internal::learning {
namespace {

using ArcsByCondition = std::multimap<View, Differences::Arc>;

class TourLength {
 public:
  TourLength(Encoding& encoding, const Function& function, const Tour& form,
             const ArcsByCondition& precedences)
      : encoding_(encoding),
        solver_(encoding.solver),
        function_(function),
        form_(form),
        precedences_(precedences),
        size_(static_cast<int>(form.successors.size())),
        times_(size_) {}

  void Add() {
    FindTimes();
    for (int depot = 0; depot < size_ && !solver_.interrupted(); ++depot) {
      if (RisesApartFrom(depot)) return AddFrom(depot);
    }
  }

 private:
  Literal Chosen(int from, int to) const {
    if (from == to) return kFalse;
    const auto [i, offset] = form_.successors[from];
    return encoding_.variables.EqualsNumber(function_.scope[i], function_.numbers[i], to - offset);
  }

  // A node's time is what the first precedence of an arc into it ends at. A wrong guess only
  // leaves some arc without a rise.
  void FindTimes() {
    for (int to = 0; to < size_; ++to) {
      for (int from = 0; from < size_ && !times_[to]; ++from) {
        const auto found = precedences_.find(Chosen(from, to).view);
        if (found != precedences_.end()) times_[to] = found->second.target;
      }
    }
  }

  std::optional<int64_t> RiseOf(int from, int to) const {
    constexpr int64_t kWorkPerArc = 50;
    solver_.meter().Charge(kWorkPerArc);
    for (auto [found, end] = precedences_.equal_range(Chosen(from, to).view); found != end;
         ++found) {
      const Differences::Arc& arc = found->second;
      if (arc.source == times_[from] && arc.target == times_[to]) return arc.offset;
    }
    return std::nullopt;
  }

  bool RisesApartFrom(int depot) const {
    for (int from = 0; from < size_; ++from) {
      if (from != depot && !times_[from]) return false;
      for (int to = 0; to < size_ && from != depot; ++to) {
        if (to != depot && !solver_.bounds().IsFalse(Chosen(from, to)) && !RiseOf(from, to))
          return false;
      }
    }
    return true;
  }

  // The least time of a node that follows the depot.
  int64_t FirstTime(int depot, int to) const {
    const Bounds& bounds = solver_.bounds();
    int64_t time = bounds.Lower(*times_[to]);
    for (auto [found, end] = precedences_.equal_range(Chosen(depot, to).view); found != end;
         ++found) {
      const Differences::Arc& arc = found->second;
      if (arc.target == times_[to]) time = std::max(time, bounds.Lower(arc.source) + arc.offset);
    }
    return time;
  }

  // Each arc counts what it adds. Whichever node is last, the arc that closes the tour counts the
  // least that any way out of that node does, and gives it back, so that no node's share is 0.
  void AddFrom(int depot) {
    constexpr int64_t kLargestRise = int64_t{1} << 40;
    std::vector<std::vector<int64_t>> shares(size_);
    std::vector<int64_t> least(size_, kLargestRise);
    for (int from = 0; from < size_; ++from) {
      const auto [i, offset] = form_.successors[from];
      const Numbering& numbers = function_.numbers[i];
      for (ValueIndex a = 0; a < numbers.size; ++a) {
        const int64_t to = numbers[a] + offset;
        std::optional<int64_t> rise;
        if (to >= 0 && to < size_ && to != depot) {
          const int node = static_cast<int>(to);
          rise = from == depot ? FirstTime(depot, node) : RiseOf(from, node);
        }
        if (rise && Magnitude(*rise) >= kLargestRise) return;
        shares[from].push_back(rise.value_or(kLargestRise));
        Lower(least[from], shares[from].back());
      }
      if (least[from] == kLargestRise) least[from] = 0;
      std::ranges::replace(shares[from], kLargestRise, least[from]);
    }
    LinearSum sum;
    for (int from = 0; from < size_; ++from) {
      const VarId x = function_.scope[form_.successors[from].position];
      sum.Add(encoding_.variables.Mapped(x, shares[from]), 1);
    }
    sum.Simplify(solver_.bounds());
    const Shifted total = {solver_.NewVariable(static_cast<int64_t>(sum.Lower(solver_.bounds())),
                                               static_cast<int64_t>(sum.Upper(solver_.bounds())))};
    AddEqual(solver_, sum.Add(total, -1), 0);
    for (int last = 0; last < size_; ++last) {
      if (last != depot)
        AddOrder(solver_, total + -least[last], {*times_[last]}, Chosen(last, depot));
    }
  }

  Encoding& encoding_;
  Solver& solver_;
  const Function& function_;
  const Tour& form_;
  const ArcsByCondition& precedences_;
  int size_;
  std::vector<std::optional<View>> times_;  // By node.
};

}  // namespace

void AddTourLengths(Encoding& encoding) {
  constexpr int64_t kMostNodes = 100;
  constexpr int64_t kWorkPerPrecedence = 100;
  std::optional<ArcsByCondition> precedences;
  for (const Function& function : encoding.problem.functions) {
    const auto* const form = std::get_if<Tour>(&function.form);
    const auto is_unlisted = [&](const Operand& next) {
      return next.is_constant() || !encoding.variables.HasValues(function.scope[next.position]);
    };
    if (form == nullptr || form->optional_nodes || form->successors.size() < 3 ||
        std::ssize(form->successors) > kMostNodes ||
        !form->enforcement.IsAlwaysHard(encoding.objective.top()) ||
        std::ranges::any_of(form->successors, is_unlisted) || encoding.solver.refuted()) {
      continue;
    }
    if (!precedences) {
      precedences.emplace();
      for (const Differences::Arc& arc : encoding.solver.differences().arcs()) {
        encoding.solver.meter().Charge(kWorkPerPrecedence);
        if (arc.lag == kZero && !arc.source.negated() &&
            arc.condition.variable() != kZero.variable())
          precedences->emplace(arc.condition, arc);
      }
    }
    TourLength(encoding, function, *form, *precedences).Add();
  }
}

}  // namespace trailbound::internal::learning
