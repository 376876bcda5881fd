#include "search/learning/encoding/tour_length.h"

#include <algorithm>
#include <map>
#include <optional>
#include <ranges>
#include <variant>
#include <vector>

#include "propagators/learning/integer/linear.h"

namespace trailbound::internal::learning {
namespace {

using Arcs = std::multimap<View, Differences::Arc>;

struct Precedences {
  explicit Precedences(Solver& solver) {
    constexpr int64_t kWorkPerPrecedence = 100;
    for (const Differences::Arc& arc : solver.differences().arcs()) {
      solver.meter().Charge(kWorkPerPrecedence);
      if (arc.condition == kTrue.view) {
        sure_by_target.emplace(arc.target, arc);
      } else if (arc.lag == kZero && !arc.source.negated()) {
        by_condition.emplace(arc.condition, arc);
      }
    }
  }

  Arcs by_condition;
  Arcs sure_by_target;
};

auto ArcsAt(const Arcs& arcs, View key) {
  const auto [first, last] = arcs.equal_range(key);
  return std::ranges::subrange(first, last) | std::views::values;
}

class TourLength {
 public:
  TourLength(Encoding& encoding, const Function& function, const Tour& form,
             const Precedences& precedences)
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

  auto PrecedencesOf(int from, int to) const {
    return ArcsAt(precedences_.by_condition, Chosen(from, to).view);
  }

  // A node's time is what most precedences of the arcs into it end at. A wrong guess only leaves
  // some arc without a rise.
  void FindTimes() {
    for (int to = 0; to < size_; ++to) {
      std::map<View, int> counts;
      int most = 0;
      for (int from = 0; from < size_; ++from) {
        for (const Differences::Arc& arc : PrecedencesOf(from, to)) {
          if (++counts[arc.target] <= most) continue;
          times_[to] = arc.target;
          ++most;
        }
      }
    }
  }

  // The least value of a view while an arc is chosen.
  int64_t LeastOn(int from, int to, View view) const {
    const auto [i, offset] = form_.successors[from];
    const std::vector<int64_t> mapping = encoding_.variables.MappingTo(view, function_.scope[i]);
    for (ValueIndex a = 0; a < std::ssize(mapping); ++a) {
      if (function_.numbers[i][a] + offset == to) return mapping[a];
    }
    return solver_.bounds().Lower(view);
  }

  // Calls visit(source, rise) for each way in which an arc bounds its head's time. A rule such as
  // `t[next[i]] >= t[i] + d[next[i]]` takes two precedences, through the element's result.
  template <typename Visit>
  void ForEachRise(int from, int to, Visit visit) const {
    constexpr int64_t kWorkPerArc = 50;
    solver_.meter().Charge(kWorkPerArc);
    for (const Differences::Arc& arc : PrecedencesOf(from, to)) {
      if (arc.target != times_[to]) continue;
      visit(arc.source, arc.offset);
      for (const Differences::Arc& sure : ArcsAt(precedences_.sure_by_target, arc.source)) {
        solver_.meter().Charge(kWorkPerArc + size_);
        visit(sure.source, sure.offset + LeastOn(from, to, sure.lag) + arc.offset);
      }
    }
  }

  std::optional<int64_t> RiseOf(int from, int to) const {
    std::optional<int64_t> most;
    ForEachRise(from, to, [&](View source, int64_t rise) {
      if (source == times_[from]) most = std::max(most.value_or(rise), rise);
    });
    return most;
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
    int64_t time = solver_.bounds().Lower(*times_[to]);
    ForEachRise(depot, to, [&](View source, int64_t rise) {
      time = std::max(time, LeastOn(depot, to, source) + rise);
    });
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
  const Precedences& precedences_;
  int size_;
  std::vector<std::optional<View>> times_;  // By node.
};

}  // namespace

void AddTourLengths(Encoding& encoding) {
  constexpr int64_t kMostNodes = 100;
  std::optional<Precedences> precedences;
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
    if (!precedences) precedences.emplace(encoding.solver);
    TourLength(encoding, function, *form, *precedences).Add();
  }
}

}  // namespace trailbound::internal::learning
