#include "search/local/rules.h"

#include <cstdlib>
#include <utility>

#include "model/evaluate.h"

namespace trailbound::internal {

Rules::Rules(const Patterns& patterns)
    : patterns_(patterns),
      rule_of_(patterns.problem.variables.size(), -1),
      rule_of_row_(patterns.linear.size(), -1),
      is_read_(rule_of_.size()),
      level_of_(patterns.defined.size()),
      is_waiting_(patterns.defined.size()) {
  const std::vector<Defined>& all = patterns.defined;
  const LinearSystem& linear = patterns.linear;
  std::vector<std::pair<int, Bound>> bounds;
  for (int rule = 0; rule < all.size(); ++rule) {
    const Defined& defined = all[rule];
    for (const VarId x : defined.inputs) {
      is_read_[x] = true;
      if (Defines(x)) level_of_[rule] = std::max(level_of_[rule], level_of_[rule_of_[x]] + 1);
    }
    rule_of_[defined.y] = rule;
    is_result_.push_back(!defined.functions.empty() &&
                         ResultOf(patterns.problem.functions[defined.functions[0]],
                                  patterns.problem.top) != nullptr);
    std::vector<int> image;
    image.reserve(defined.image.size());
    for (const ValueIndex a : defined.image) image.push_back(std::max(static_cast<int>(a), 0));
    image_of_.push_back({defined.y, distinct_images_.insert(std::move(image)).first->data()});
    if (defined.image.empty())
      levels_.resize(std::max<size_t>(levels_.size(), level_of_[rule] + 1));
    for (const int t : defined.linear_rows) {
      rule_of_row_[t] = rule;
      const LinearSystem::Part& part =
          *std::ranges::find(linear.parts(t), defined.y, &LinearSystem::Part::x);
      Bound bound = {t, linear[t].goal.low, linear[t].goal.high, part.slope};
      if (part.slope == 0) {
        auto& own = coefficients_.emplace_back(patterns.problem.variables[defined.y].size);
        for (const LinearSystem::Term& term : linear.terms(part))
          own[term.value] = term.coefficient;
        bound.coefficients = own.data();
      }
      bounds.emplace_back(rule, bound);
    }
  }
  bounds_ = Lists<Bound>(std::ssize(all), [&](auto add) {
    for (const auto& [rule, bound] : bounds) add(rule, bound);
  });
  images_ = Lists<Image>(std::ssize(rule_of_), [&](auto add) {
    for (size_t rule = 0; rule < all.size(); ++rule) {
      if (!all[rule].image.empty()) add(all[rule].inputs[0], image_of_[rule]);
    }
  });
  table_readers_ = Lists<int>(std::ssize(rule_of_), [&](auto add) {
    for (int rule = 0; rule < all.size(); ++rule) {
      if (!all[rule].image.empty()) continue;
      for (const int f : all[rule].functions) {
        for (const VarId x : patterns.problem.functions[f].scope) {
          if (x != all[rule].y) add(x, rule);
        }
      }
    }
  });
}

int64_t Rules::Breach(int rule, ValueIndex a, const Assignment& values) {
  Cost breach = 0;
  for (size_t k = 0; k < rests_.size(); ++k) {
    const Bound& bound = bounds_[rule][k];
    const int64_t sum = rests_[k] + bound.Share(a);
    breach = SaturatingAdd(breach, std::max({int64_t{0}, bound.low - sum, sum - bound.high}));
  }
  const Defined& defined = patterns_.defined[rule];
  for (const int f : defined.functions) {
    const Function& function = patterns_.problem.functions[f];
    tuple_.clear();
    for (const VarId x : function.scope) tuple_.push_back(x == defined.y ? a : values[x]);
    const Table* const table = function.table();
    if ((table != nullptr ? table->At(tuple_) : Evaluate(function, tuple_)) >=
        patterns_.problem.top)
      ++breach;
  }
  return breach;
}

ValueIndex Rules::Solve(int rule, const Assignment& values) {
  const Defined& defined = patterns_.defined[rule];
  if (is_result_[rule]) {
    const Function& function = patterns_.problem.functions[defined.functions[0]];
    tuple_.clear();
    for (const VarId x : function.scope) tuple_.push_back(values[x]);
    return ComputeResult(function, tuple_);
  }
  const ValueIndex last = patterns_.problem.variables[defined.y].size - 1;
  const int step = defined.descending ? -1 : 1;
  // Each slope says outright how many steps the value must go.
  const ValueIndex origin = defined.descending ? last : 0;
  ValueIndex steps = 0;
  bool is_settled = defined.functions.empty();
  for (size_t k = 0; k < rests_.size(); ++k) {
    const Bound& bound = bounds_[rule][k];
    is_settled &= bound.slope != 0;
    if (bound.slope == 0) continue;
    const int64_t sum = rests_[k] + bound.Share(origin);
    const int64_t lack = bound.slope * step > 0 ? bound.low - sum : sum - bound.high;
    const int64_t stride = std::abs(bound.slope);
    steps = std::max(steps, stride == 1 ? lack : (lack + stride - 1) / stride);
  }
  ValueIndex best = origin + step * std::min(steps, last);
  if (is_settled) return best;
  Cost least = Breach(rule, best, values);
  for (ValueIndex a = best + step; a >= 0 && a <= last && least > 0; a += step) {
    if (Lower(least, Breach(rule, a, values))) best = a;
  }
  return best;
}

void Rules::ComputeAll(Assignment& values) {
  const LinearSystem& linear = patterns_.linear;
  const auto sum_of = [&](int t) {
    int64_t sum = 0;
    for (const LinearSystem::Part& part : linear.parts(t))
      sum += linear.Coefficient(part, values[part.x]);
    return sum;
  };
  for (int rule = 0; rule < patterns_.defined.size(); ++rule) {
    const Defined& defined = patterns_.defined[rule];
    values[defined.y] = defined.image.empty() ? Compute(rule, values, sum_of)
                                              : image_of_[rule].At(values[defined.inputs[0]]);
  }
}

}  // namespace trailbound::internal
