#include "model/structure/linear_system.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <variant>

namespace trailbound::internal {

Cost Goal::Penalty(int64_t sum) const {
  const auto side = [this](Cost weight, Wide distance) -> Cost {
    if (distance <= 0) return 0;
    if (shape == Shape::kStep) return weight;
    if (shape == Shape::kQuadratic) distance *= distance;
    if (shape == Shape::kPairs) distance = distance * (distance + 1) / 2;
    return SaturatingMultiply(weight, distance);
  };
  return std::max(side(shortage, low - sum), side(excess, sum - high));
}

// One overload for each form that it covers.
class LinearSystem::Builder {
 public:
  Builder(const Problem& problem, LinearSystem& out) : problem_(problem), out_(out) {}

  bool Add(int f) {
    f_ = f;
    function_ = &problem_.functions[f];
    return std::visit([&](const auto& form) { return AddForm(form); }, function_->form);
  }

 private:
  static Goal GoalOf(const Row& row) {
    return {row.low, row.high, row.shortage, row.excess, static_cast<Goal::Shape>(row.shape)};
  }
  ValueIndex SizeAt(int position) const {
    return problem_.variables[function_->scope[position]].size;
  }

  static bool AddForm(const auto& /*form*/) { return false; }

  // A clause: one tuple of three or more variables has a cost.
  bool AddForm(const Extension& form) {
    const Table& table = *form.table;
    const auto is_costly = [](Cost cost) { return cost > 0; };
    if (table.arity() < 3 || table.default_cost() > 0 ||
        std::ranges::count_if(table.costs(), is_costly) != 1) {
      return false;
    }
    int64_t row = std::ranges::find_if(table.costs(), is_costly) - table.costs().begin();
    const Cost cost = table.costs()[row];
    terms_.resize(table.arity());
    for (int i = table.arity() - 1; i >= 0; --i) {
      terms_[i] = {i, table.is_dense() ? row % table.sizes()[i] : table.listed_tuple(row)[i], 1};
      if (table.is_dense()) row /= table.sizes()[i];
    }
    AddTerms(terms_, {0, table.arity() - 1, 0, cost});
    return true;
  }

  bool AddForm(const LinearRows& form) {
    for (const Row& row : form.rows) {
      terms_ = row.terms;
      const auto key = [](const Row::Term& term) { return std::pair(term.position, term.value); };
      if (!std::ranges::is_sorted(terms_, {}, key)) std::ranges::sort(terms_, {}, key);
      AddTerms(terms_, GoalOf(row));
    }
    return true;
  }

  bool AddForm(const Linear& form) {
    if (form.IsConditional()) return false;
    for (int i = 0; i < function_->arity(); ++i) {
      const Numbering& numbers = function_->numbers[i];
      const int64_t coefficient = form.coefficients[i];
      if (numbers.listed == nullptr) {
        AddSlope(i, coefficient * numbers.first, coefficient);
        continue;
      }
      const size_t first = out_.terms_.size();
      for (ValueIndex a = 0; a < numbers.size; ++a)
        out_.terms_.push_back({a, coefficient * numbers[a]});
      ClosePart(i, first);
    }
    CloseRow(GoalOf(form.goal));
    return true;
  }

  // A hard bound on one interval, such as a deadline, however wide that is.
  bool AddBound(const ClauseOf& form) {
    if (form.conditions.size() != 1 || !form.enforcement.IsAlwaysHard(problem_.top)) return false;
    const auto& [operand, relation, number] = form.conditions[0];
    if (operand.is_constant() || relation == Condition::Relation::kNotEqual) return false;
    const Numbering& numbers = function_->numbers[operand.position];
    if (numbers.listed != nullptr) return false;
    AddSlope(operand.position, numbers.first + operand.offset, 1);
    CloseRow({number, number, relation == Condition::Relation::kAtMost ? 0 : kForbidden,
              relation == Condition::Relation::kAtLeast ? 0 : kForbidden});
    return true;
  }

  // The number of conditions that hold, or switch the rule off, is at least 1.
  bool AddForm(const ClauseOf& form) {
    constexpr ValueIndex kMostValues = 64;
    if (AddBound(form)) return true;
    int64_t low = 1;
    terms_.clear();
    const auto count = [&](const Condition& condition, bool wanted) {
      const auto [position, offset] = condition.operand;
      if (condition.operand.is_constant()) {
        low -= condition.HoldsOf(offset) == wanted ? 1 : 0;
        return true;
      }
      for (ValueIndex a = 0; a < SizeAt(position) && a < kMostValues; ++a) {
        if (condition.HoldsOf(function_->numbers[position][a] + offset) == wanted)
          terms_.push_back({position, a, 1});
      }
      return SizeAt(position) <= kMostValues;
    };
    const auto counts = [&](const Condition& condition) { return count(condition, true); };
    if (!count(form.enforcement.when, false) || !std::ranges::all_of(form.conditions, counts))
      return false;
    std::ranges::sort(terms_, {},
                      [](const Row::Term& term) { return std::pair(term.position, term.value); });
    AddTerms(terms_, {low, std::ssize(terms_) + 1, form.enforcement.weight, 0});
    return true;
  }

  bool AddForm(const Cardinality& form) {
    std::vector<std::vector<Row::Term>> takers;  // Of each symbol.
    for (int i = 0; i < function_->arity(); ++i) {
      for (ValueIndex a = 0; a < SizeAt(i); ++a) {
        const Symbol symbol = function_->SymbolAt(i, a);
        if (symbol >= takers.size()) takers.resize(symbol + 1);
        takers[symbol].push_back({i, a, 1});
      }
    }
    for (const CountRange& range : form.ranges) {
      const std::span<const Row::Term> terms =
          range.symbol < takers.size() ? takers[range.symbol] : std::span<Row::Term>();
      // The two sides add up here, where a row takes the larger.
      const bool apart = range.low > range.high;
      AddTerms(terms, {range.low, range.high, range.shortage, apart ? 0 : range.excess});
      if (apart) AddTerms(terms, {range.low, range.high, 0, range.excess});
    }
    for (size_t s = 0; s < takers.size() && form.pair_cost > 0; ++s) {
      AddTerms(takers[s], {0, 1, 0, form.pair_cost, Goal::Shape::kPairs});
    }
    return true;
  }

  // The terms are in order of position and value.
  void AddTerms(std::span<const Row::Term> terms, Goal goal) {
    std::vector<Term>& all = out_.terms_;
    for (size_t k = 0; k < terms.size();) {
      const int position = terms[k].position;
      const size_t first = all.size();
      for (; k < terms.size() && terms[k].position == position; ++k) {
        if (all.size() == first || all.back().value != terms[k].value)
          all.push_back({terms[k].value, 0});
        all.back().coefficient += terms[k].coefficient;
      }
      ClosePart(position, first);
    }
    CloseRow(goal);
  }

  void AddSlope(int position, int64_t base, int64_t slope) {
    const int64_t reach = slope * (SizeAt(position) - 1);
    constant_ += base;
    least_ += std::min<int64_t>(reach, 0);
    most_ += std::max<int64_t>(reach, 0);
    if (reach != 0) out_.parts_.push_back({.x = function_->scope[position], .slope = slope});
  }

  // Makes a part of the terms from `first` on, or a slope if they rise evenly.
  void ClosePart(int position, size_t first) {
    std::vector<Term>& all = out_.terms_;
    const auto is_zero = [](const Term& term) { return term.coefficient == 0; };
    all.erase(std::remove_if(all.begin() + first, all.end(), is_zero), all.end());
    if (all.size() == first) return;
    const Part part = {function_->scope[position], static_cast<int32_t>(all.size() - first),
                       static_cast<int64_t>(first)};
    const std::span<const Term> terms = out_.terms(part);
    if (part.num_terms + 1 >= SizeAt(position)) {
      const int64_t base = out_.Coefficient(part, 0);
      const int64_t slope = SizeAt(position) > 1 ? out_.Coefficient(part, 1) - base : 0;
      ValueIndex a = 2;
      while (a < SizeAt(position) && out_.Coefficient(part, a) == base + Wide{slope} * a) ++a;
      if (a >= SizeAt(position)) {
        all.resize(first);
        return AddSlope(position, base, slope);
      }
    }
    const auto [least, most] = std::ranges::minmax(terms, {}, &Term::coefficient);
    const bool has_zero = part.num_terms < SizeAt(position);
    least_ += has_zero ? std::min<int64_t>(least.coefficient, 0) : least.coefficient;
    most_ += has_zero ? std::max<int64_t>(most.coefficient, 0) : most.coefficient;
    out_.parts_.push_back(part);
  }

  void CloseRow(Goal goal) {
    goal.low -= constant_;
    goal.high -= constant_;
    if (goal.low <= least_) goal.shortage = 0;
    if (goal.high >= most_) goal.excess = 0;
    if (goal.shortage == 0) goal.low = least_;
    if (goal.excess == 0) goal.high = most_;
    for (Cost* weight : {&goal.shortage, &goal.excess}) {
      if (*weight > 0 && *weight >= problem_.top) *weight = kForbidden;
    }
    if (goal.shortage > 0 || goal.excess > 0) {
      const auto num_parts = static_cast<int32_t>(out_.parts_.size() - first_part_);
      out_.rows_.push_back({goal, f_, num_parts, first_part_});
    } else {
      out_.parts_.resize(first_part_);
      out_.terms_.resize(first_term_);
    }
    first_part_ = std::ssize(out_.parts_);
    first_term_ = out_.terms_.size();
    constant_ = least_ = most_ = 0;
  }

  const Problem& problem_;
  LinearSystem& out_;
  const Function* function_ = nullptr;
  int f_ = 0;
  std::vector<Row::Term> terms_;
  // Of the linear row in hand.
  int64_t first_part_ = 0;
  size_t first_term_ = 0;
  int64_t constant_ = 0;
  int64_t least_ = 0;
  int64_t most_ = 0;
};

LinearSystem::LinearSystem(const Problem& problem, Meter& meter)
    : covers_(problem.functions.size()) {
  Builder builder(problem, *this);
  for (int f = 0; f < problem.functions.size(); ++f) {
    first_.push_back(size());
    if (meter.Stopped()) continue;
    const size_t before = parts_.size() + terms_.size();
    covers_[f] = builder.Add(f);
    meter.Charge(30 + 20 * static_cast<int64_t>(parts_.size() + terms_.size() - before));
  }
  first_.push_back(size());
}

int64_t LinearSystem::Coefficient(const Part& part, ValueIndex a) const {
  const std::span<const Term> all = terms(part);
  const auto found = std::ranges::lower_bound(all, a, {}, &Term::value);
  return found != all.end() && found->value == a ? found->coefficient : part.slope * a;
}

bool LinearSystem::Alike(const Part& a, const Part& b) const {
  return a.slope == b.slope && std::ranges::equal(terms(a), terms(b));
}

bool LinearSystem::IsHard(int t) const {
  const Goal& goal = rows_[t].goal;
  return goal.shortage % kForbidden == 0 && goal.excess % kForbidden == 0;
}

}  // namespace trailbound::internal
