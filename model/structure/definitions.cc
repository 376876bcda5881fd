#include "model/structure/definitions.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "model/structure/lists.h"

namespace trailbound::internal {
namespace {

constexpr int64_t kMostTuplesScanned = 1 << 16;
constexpr ValueIndex kMostValuesTried = 256;

Trend Either(Trend a, Trend b) { return static_cast<Trend>(a | b); }
Trend TrendOfStep(int64_t before, int64_t after) {
  return after == before ? kFlat : after > before ? kRises : kFalls;
}

// How the part's own share of the sum moves.
Trend TrendOfPart(const LinearSystem& linear, const LinearSystem::Part& part, ValueIndex size) {
  Trend trend = TrendOfStep(0, part.slope);
  for (const LinearSystem::Term& term : linear.terms(part)) {
    const ValueIndex a = term.value;
    if (a > 0)
      trend = Either(trend, TrendOfStep(linear.Coefficient(part, a - 1), term.coefficient));
    if (a + 1 < size) {
      trend = Either(trend, TrendOfStep(term.coefficient, linear.Coefficient(part, a + 1)));
    }
  }
  return trend;
}

class Definer {
 public:
  Definer(const Problem& problem, const LinearSystem& linear, Meter& meter)
      : problem_(problem),
        linear_(linear),
        meter_(meter),
        is_defined_(problem.variables.size()),
        row_taken_(linear.size()),
        table_taken_(problem.functions.size()) {}

  std::vector<Defined> Run() {
    for (int f = 0; f < problem_.functions.size() && !meter_.Stopped(); ++f) TryFunctionalTable(f);
    for (int f = 0; f < problem_.functions.size(); ++f) TryRule(f);
    // Only a hard function can define, and most soft variables are then never looked at.
    std::vector<bool> is_held(is_defined_.size());
    for (int t = 0; t < linear_.size(); ++t) {
      TryEquality(t);
      for (int i = 0; i < linear_[t].num_parts && linear_.IsHard(t); ++i)
        is_held[linear_.parts(t)[i].x] = true;
    }
    for (int f = 0; f < problem_.functions.size(); ++f) {
      const Function& function = problem_.functions[f];
      for (int i = 0; i < function.arity() && function.arity() > 1 && !linear_.Covers(f); ++i)
        is_held[function.scope[i]] = true;
    }
    if (std::ranges::count(is_held, true) == 0) return InOrder();
    const Lists<Use> uses(problem_.num_variables(), [&](auto add) { ForEachUse(add); });
    meter_.Charge(15 * uses.num_items());
    for (VarId y = 0; y < problem_.num_variables() && !meter_.Stopped(); ++y) {
      if (is_held[y] && !is_defined_[y] && Size(y) > 1) TryOneDirection(y, uses[y]);
    }
    return InOrder();
  }

 private:
  struct Use {
    int index;  // Of a linear row, or of a function that has none.
    int position;
    bool is_linear;
  };

  ValueIndex Size(VarId x) const { return problem_.variables[x].size; }

  template <typename Add>
  void ForEachUse(Add add) const {
    for (int t = 0; t < linear_.size(); ++t) {
      for (int i = 0; i < linear_[t].num_parts; ++i) add(linear_.parts(t)[i].x, Use{t, i, true});
    }
    for (int f = 0; f < problem_.functions.size(); ++f) {
      const Function& function = problem_.functions[f];
      for (int i = 0; i < function.arity() && !linear_.Covers(f); ++i) {
        add(function.scope[i], Use{f, i, false});
      }
    }
  }

  void Define(Defined defined) {
    is_defined_[defined.y] = true;
    for (const int t : defined.linear_rows) {
      row_taken_[t] = true;
      for (const LinearSystem::Part& part : linear_.parts(t)) defined.inputs.push_back(part.x);
    }
    for (const int f : defined.functions) {
      table_taken_[f] = true;
      const std::vector<VarId>& scope = problem_.functions[f].scope;
      defined.inputs.insert(defined.inputs.end(), scope.begin(), scope.end());
    }
    std::ranges::sort(defined.inputs);
    defined.inputs.erase(std::unique(defined.inputs.begin(), defined.inputs.end()),
                         defined.inputs.end());
    std::erase(defined.inputs, defined.y);
    found_.push_back(std::move(defined));
  }

  // The value at `position` of each allowed tuple, by the rank of its other values.
  std::optional<std::vector<ValueIndex>> ImageOf(const Table& table, int position) {
    std::vector<int> others = table.sizes();
    others.erase(others.begin() + position);
    if (NumTuples(others) > 2 * table.num_listed()) return std::nullopt;
    std::vector<ValueIndex> image(NumTuples(others), kNoValue);
    bool is_function = true;
    table.ForEachListed([&](Tuple tuple, Cost cost) {
      if (cost >= problem_.top) return;
      int64_t rank = 0;
      for (int i = 0; i < table.arity(); ++i) {
        if (i != position) rank = rank * table.sizes()[i] + tuple[i];
      }
      is_function &= std::exchange(image[rank], tuple[position]) == kNoValue;
    });
    meter_.Charge(8 * table.num_listed());
    if (!is_function || 2 * std::ranges::count(image, kNoValue) >= std::ssize(image))
      return std::nullopt;
    return image;
  }

  void TryFunctionalTable(int f) {
    const Function& function = problem_.functions[f];
    const Table* const table = function.table();
    if (table == nullptr || table->arity() < 2 || linear_.Covers(f)) return;
    if (!table->is_dense() && table->default_cost() < problem_.top) return;
    // At least half of such a table is forbidden, so a glance rules most out.
    const std::span<const Cost> glance =
        std::span(table->costs()).first(std::min<int64_t>(table->num_listed(), 16));
    const auto forbids = [&](Cost cost) { return cost >= problem_.top; };
    if (table->is_dense() && 3 * std::ranges::count_if(glance, forbids) < std::ssize(glance))
      return;
    for (int i = function.arity() - 1; i >= 0; --i) {
      const VarId y = function.scope[i];
      const bool is_binary = function.arity() == 2;
      if (is_defined_[y] || Size(y) > (is_binary ? Size(function.scope[1 - i]) : kMostValuesTried))
        continue;
      std::optional<std::vector<ValueIndex>> image = ImageOf(*table, i);
      if (!image.has_value()) continue;
      if (!is_binary) image->clear();
      return Define({.y = y, .functions = {f}, .image = std::move(*image)});
    }
  }

  // A result, or the truth of a comparison.
  void TryRule(int f) {
    const Function& function = problem_.functions[f];
    int position = Operand::kNone;
    if (const Operand* result = ResultOf(function, problem_.top)) position = result->position;
    if (const auto* form = std::get_if<Linear>(&function.form);
        form != nullptr && form->AsEnforcement().IsAlwaysHard(problem_.top) &&
        !form->inside.operand.is_constant()) {
      const int own = form->inside.operand.position;
      const auto holds = [&](ValueIndex a) {
        return form->inside.HoldsOf(function.numbers[own][a] + form->inside.operand.offset);
      };
      if (form->coefficients[own] == 0 && Size(function.scope[own]) == 2 && holds(0) != holds(1))
        position = own;
    }
    if (position == Operand::kNone || function.arity() < 2 || is_defined_[function.scope[position]])
      return;
    Define({.y = function.scope[position], .functions = {f}});
  }

  // An equality defines the variable that stands alone on one side.
  void TryEquality(int t) {
    const Goal& goal = linear_[t].goal;
    if (!linear_.IsHard(t) || goal.low != goal.high) return;
    const std::span<const LinearSystem::Part> parts = linear_.parts(t);
    for (const int sign : {-1, 1}) {
      const auto is_on_side = [&](const LinearSystem::Part& part) {
        const auto has_sign = [&](const LinearSystem::Term& term) {
          return sign * term.coefficient > 0;
        };
        return sign * part.slope > 0 || std::ranges::any_of(linear_.terms(part), has_sign);
      };
      if (parts.size() < 2 || std::ranges::count_if(parts, is_on_side) != 1) continue;
      const LinearSystem::Part& part = *std::ranges::find_if(parts, is_on_side);
      if (is_defined_[part.x] || (part.slope == 0 && !IsInjective(part))) continue;
      return Define({.y = part.x, .linear_rows = {t}});
    }
  }

  bool IsInjective(const LinearSystem::Part& part) const {
    if (Size(part.x) > kMostValuesTried) return false;
    std::vector<int64_t> coefficients(Size(part.x));
    for (const LinearSystem::Term& term : linear_.terms(part))
      coefficients[term.value] = term.coefficient;
    std::ranges::sort(coefficients);
    return std::ranges::adjacent_find(coefficients) == coefficients.end();
  }

  // The uses of a variable whose costs move one way.
  struct Side {
    std::vector<Use> uses;  // Those with other variables.
    int widest = 0;
    bool can_define = true;
  };

  void TryOneDirection(VarId y, std::span<const Use> uses) {
    Side rising;
    Side falling;
    for (const Use& use : uses) {
      const Table* const table = use.is_linear ? nullptr : problem_.functions[use.index].table();
      if (!use.is_linear && table == nullptr) return;
      const int arity = use.is_linear ? linear_[use.index].num_parts : table->arity();
      const Trend trend = use.is_linear ? TrendOf(linear_, use.index,
                                                  linear_.parts(use.index)[use.position], Size(y))
                                        : TrendOf(*table, use.position, problem_.top);
      meter_.Charge(use.is_linear ? 30 : 2 * std::min(table->num_listed(), kMostTuplesScanned));
      if (trend == kEitherWay) return;
      if (trend == kFlat) continue;
      Side& side = trend == kRises ? rising : falling;
      side.can_define = side.can_define && CanDefine(y, use, table);
      side.widest = std::max(side.widest, arity);
      side.uses.push_back(use);
    }
    // A variable that many functions push each way is a real choice.
    const auto defines = [](const Side& side, const Side& other) {
      constexpr int kMostOpposed = 2;
      return side.can_define && side.widest > 1 && other.uses.size() <= kMostOpposed &&
             (!other.can_define || other.widest <= 1 || side.widest < other.widest);
    };
    const bool descending = !defines(falling, rising);
    if (descending && !defines(rising, falling)) return;
    Defined defined = {.y = y, .descending = descending};
    for (const Use& use : (descending ? rising : falling).uses) {
      (use.is_linear ? defined.linear_rows : defined.functions).push_back(use.index);
    }
    Define(std::move(defined));
  }

  bool CanDefine(VarId y, const Use& use, const Table* table) const {
    if (use.is_linear) {
      return !row_taken_[use.index] && linear_.IsHard(use.index) &&
             (Size(y) <= kMostValuesTried || linear_.parts(use.index)[use.position].slope != 0);
    }
    const auto is_hard = [&](Cost cost) { return cost == 0 || cost >= problem_.top; };
    return !table_taken_[use.index] && Size(y) <= kMostValuesTried &&
           is_hard(table->default_cost()) && std::ranges::all_of(table->costs(), is_hard);
  }

  // A topological order. Where definitions form a cycle, one of them is given up.
  std::vector<Defined> InOrder() {
    const Lists<int> readers(problem_.num_variables(), [&](auto add) {
      for (int d = 0; d < found_.size(); ++d) {
        for (const VarId x : found_[d].inputs) add(x, d);
      }
    });
    std::vector<int64_t> waits(found_.size());
    std::vector<int> ready;
    for (int d = 0; d < found_.size(); ++d) {
      waits[d] = std::ranges::count_if(found_[d].inputs, [&](VarId x) { return is_defined_[x]; });
      if (waits[d] == 0) ready.push_back(d);
    }
    std::vector<Defined> ordered;
    const auto release = [&](VarId y) {
      for (const int d : readers[y]) {
        if (--waits[d] == 0) ready.push_back(d);
      }
    };
    for (size_t next = 0, stuck = 0; next < ready.size() || stuck < found_.size();) {
      if (next < ready.size()) {
        ordered.push_back(found_[ready[next++]]);
        release(ordered.back().y);
      } else if (const size_t d = stuck++; waits[d] > 0) {
        waits[d] = -1;
        release(found_[d].y);
      }
    }
    return ordered;
  }

  const Problem& problem_;
  const LinearSystem& linear_;
  Meter& meter_;
  std::vector<bool> is_defined_;
  std::vector<bool> row_taken_;
  std::vector<bool> table_taken_;
  std::vector<Defined> found_;
};

}  // namespace

const Operand* ResultOf(const Function& function, Cost top) {
  const auto* const element = std::get_if<ElementOf>(&function.form);
  const auto* const operation = std::get_if<IntegerOperation>(&function.form);
  if (element == nullptr && operation == nullptr) return nullptr;
  const Operand& result = element != nullptr ? element->result : operation->result;
  const std::vector<Operand>& inputs = element != nullptr ? element->entries : operation->operands;
  const bool is_free = !result.is_constant() &&
                       function.numbers[result.position].listed == nullptr &&
                       std::ranges::count(inputs, result.position, &Operand::position) == 0 &&
                       (element == nullptr || element->index.position != result.position);
  return is_free && (element != nullptr ? element->enforcement : operation->enforcement)
                        .IsAlwaysHard(top)
             ? &result
             : nullptr;
}

ValueIndex ComputeResult(const Function& function, Tuple tuple) {
  const auto compute = [&](const auto& form) {
    const Numbering& numbers = function.numbers[form.result.position];
    const int64_t number = form.Compute({tuple, function.symbols, function.numbers}).value_or(0);
    return std::clamp<ValueIndex>(number - form.result.offset - numbers.first, 0, numbers.size - 1);
  };
  const auto* const element = std::get_if<ElementOf>(&function.form);
  return element != nullptr ? compute(*element)
                            : compute(std::get<IntegerOperation>(function.form));
}

std::vector<Defined> FindDefined(const Problem& problem, const LinearSystem& linear, Meter& meter) {
  return Definer(problem, linear, meter).Run();
}

Trend TrendOf(const LinearSystem& linear, int t, const LinearSystem::Part& part, ValueIndex size) {
  const Goal& goal = linear[t].goal;
  const Trend own = TrendOfPart(linear, part, size);
  const Trend opposite = own == kRises ? kFalls : own == kFalls ? kRises : own;
  return Either(goal.excess > 0 ? own : kFlat, goal.shortage > 0 ? opposite : kFlat);
}

Trend TrendOf(const Table& table, int position, Cost top) {
  if (table.arity() > 1 && table.num_listed() > kMostTuplesScanned) return kEitherWay;
  Trend trend = kFlat;
  Assignment beside;
  table.ForEachListed([&](Tuple tuple, Cost cost) {
    for (const int step : {-1, 1}) {
      const ValueIndex a = tuple[position] + step;
      if (trend == kEitherWay || a < 0 || a >= table.sizes()[position]) continue;
      beside.assign(tuple.begin(), tuple.end());
      beside[position] = a;
      const Cost change = std::min(table.At(beside), top) - std::min(cost, top);
      trend = Either(trend, TrendOfStep(0, step * change));
    }
  });
  return trend;
}

}  // namespace trailbound::internal
