#include "tests/search/learning/random_rules.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "model/builders.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

class RuleMaker {
 public:
  RuleMaker(RuleKind kind, uint64_t seed) : kind_(kind), random_(seed) {
    const bool wide = kind == RuleKind::kWideTables || random_.OneIn(6);
    const bool scheduling = kind == RuleKind::kTasks || kind == RuleKind::kResource;
    for (int x = 0; x < (wide ? 3 : 4); ++x) {
      const int size =
          wide && x == 0 ? random_.Between(20, 70) : random_.Between(wide ? 2 : 3, wide ? 4 : 6);
      Numbering numbers = {size, kind == RuleKind::kCircuit || scheduling
                                     ? random_.Between(-1, 6) / 6
                                     : random_.Between(-3, 1)};
      if (random_.OneIn(4)) {
        std::vector<int64_t> listed;
        const int step = random_.Between(-2, 2);
        for (const int a : random_.Sample(size + 2, size)) {
          listed.push_back(numbers.first + (step != 0 ? step * std::ssize(listed) : a));
        }
        numbers.listed = std::make_shared<const std::vector<int64_t>>(std::move(listed));
      }
      problem_.variables.push_back({size});
      scope_.variables.push_back(x);
      scope_.sizes.push_back(size);
      scope_.numbers.push_back(numbers);
    }
  }

  Problem Make() {
    for (int i = random_.Between(1, 2); i > 0; --i) problem_.functions.push_back(Next().value());
    for (VarId x = 0; x < arity(); ++x) {
      if (random_.OneIn(2)) problem_.functions.push_back(Pieces(x));
    }
    if (random_.OneIn(3)) problem_.top = random_.Between(5, 60);
    return problem_;
  }

 private:
  int arity() const { return scope_.arity(); }
  Cost Weight() { return random_.OneIn(2) ? kForbidden : random_.Between(0, 9); }
  Operand Position() {
    return {random_.Between(0, arity() - 1), random_.OneIn(4) ? random_.Between(-1, 1) : 0};
  }
  Operand Any(int low = -2, int high = 3) {
    return random_.OneIn(3) ? Operand::Constant(random_.Between(low, high)) : Position();
  }
  std::vector<Operand> Several(int count) {
    std::vector<Operand> operands(count);
    for (Operand& operand : operands) operand = Any();
    return operands;
  }
  Condition Test() {
    return {Position(), static_cast<Condition::Relation>(random_.Between(0, 3)),
            random_.Between(-1, 3)};
  }
  Condition Seldom() { return random_.OneIn(3) ? Test() : Condition(); }
  Enforcement Enforce() { return {Weight(), Seldom()}; }
  std::vector<int64_t> Coefficients() {
    const int most = random_.OneIn(2) ? 1 : 6;
    std::vector<int64_t> coefficients(arity());
    for (int64_t& coefficient : coefficients) coefficient = random_.Between(-most, most);
    return coefficients;
  }
  build::Range SomeRange() {
    const int low = random_.Between(-6, 6);
    if (random_.OneIn(4)) return {.low = low};
    return {low, low + (random_.OneIn(2) ? 0 : random_.Between(-1, 5))};
  }

  Function Pieces(VarId x) {
    std::vector<Cost> costs;
    Cost cost = 0;
    Cost slope = 0;
    bool forbidden = false;
    for (int a = 0; a < scope_.sizes[x]; ++a) {
      if (a == 0 || random_.OneIn(scope_.sizes[x] / 2)) {
        slope = random_.Between(-2, 2);
        if (a == 0 || random_.OneIn(2)) cost = random_.Between(0, 12);
        forbidden = random_.OneIn(8);
      }
      cost = std::max<Cost>(0, cost + slope);
      costs.push_back(forbidden ? kForbidden : cost);
    }
    return TableFunction({x}, Table::Dense({scope_.sizes[x]}, std::move(costs)));
  }

  build::Result SomeTasks() {
    std::vector<Tasks::Task> tasks;
    const bool varied = random_.OneIn(2);
    const auto amount = [&] {
      return varied && random_.OneIn(3) ? Position() : Operand::Constant(random_.Between(0, 3));
    };
    tasks.reserve(arity());
    for (int i = 0; i < arity(); ++i) {
      tasks.push_back(
          {varied ? Any() : Operand{i}, amount(), amount(), varied ? Seldom() : Condition()});
    }
    if (random_.OneIn(2))
      return build::Rule(
          scope_,
          Tasks{{},
                random_.OneIn(2) ? Tasks::Limit::kStrictNoOverlap : Tasks::Limit::kNoOverlap,
                tasks},
          Enforce());
    return build::Rule(scope_, Tasks{{}, Tasks::Limit::kCapacity, tasks, Any(2, 4)}, Enforce());
  }

  build::Result Next() {
    switch (kind_) {
      case RuleKind::kSum:
        return build::Sum(scope_, Coefficients(), SomeRange(),
                          {Weight(), static_cast<Row::Shape>(random_.Between(0, 2))});
      case RuleKind::kResource: {
        std::vector<build::Task> tasks(arity());
        for (build::Task& task : tasks) task = {random_.Between(0, 4), random_.Between(1, 2)};
        return build::Cumulative(scope_, tasks, random_.Between(1, 3), Weight());
      }
      case RuleKind::kClause:
        return build::Rule(scope_, ClauseOf{{}, {Test(), Test(), Test()}}, Enforce());
      case RuleKind::kComparison:
        return build::Compare(scope_, Coefficients(), SomeRange(),
                              random_.OneIn(4) ? build::kNeverHolds : Seldom(), Enforce());
      case RuleKind::kElement:
        return build::Rule(scope_, ElementOf{{}, Any(), Several(random_.Between(1, 4)), Any()},
                           Enforce());
      case RuleKind::kOperation: {
        const auto op = static_cast<IntegerOperation::Operator>(random_.Between(0, 6));
        const int count = op < IntegerOperation::Operator::kAbsolute    ? 3
                          : op == IntegerOperation::Operator::kAbsolute ? 1
                                                                        : 2;
        return build::Rule(scope_, IntegerOperation{{}, op, Several(count), Any()}, Enforce());
      }
      case RuleKind::kCircuit: {
        std::vector<Operand> successors;
        for (const int i : random_.Sample(arity(), arity())) successors.push_back({i});
        if (random_.OneIn(3)) successors.push_back(Any(0, arity()));
        return build::Rule(scope_, Tour{{}, successors, random_.OneIn(2)}, Enforce());
      }
      case RuleKind::kTasks:
        return SomeTasks();
      default:
        return RandomTable(random_, problem_, random_.Sample(arity(), 2));
    }
  }

  RuleKind kind_;
  Random random_;
  Problem problem_;
  build::Scope scope_;
};

}  // namespace

Problem RandomRuleProblem(RuleKind kind, uint64_t seed) { return RuleMaker(kind, seed).Make(); }

}  // namespace trailbound::internal
