// Expressions in C++, and the model's calls that take them.
#include <optional>
#include <type_traits>
#include <utility>

#include "api/errors.h"
#include "api/expressions/expr_data.h"
#include "api/expressions/statements.h"
#include "model/expressions/graph.h"
#include "trailbound/expressions.h"

namespace trailbound {
namespace api {

// A long chain of sums would otherwise be freed by recursion.
ExprData::~ExprData() {
  while (!operands.empty()) {
    const std::shared_ptr<ExprData> last = std::move(operands.back().data_);
    operands.pop_back();
    if (last.use_count() != 1) continue;
    for (Expr& operand : last->operands) operands.push_back(std::move(operand));
    last->operands.clear();
  }
}

Expr ExprData::Make(Op op, std::vector<Expr> operands) {
  Expr made = Make(Leaf());
  made.data_->op = op;
  made.data_->operands = std::move(operands);
  return made;
}

Expr ExprData::Make(Leaf leaf) {
  Expr made;
  made.data_ = std::make_shared<ExprData>();
  made.data_->leaf = std::move(leaf);
  return made;
}

Expr Headed(Op op, std::vector<Expr> head, const std::vector<Expr>& rest) {
  head.insert(head.end(), rest.begin(), rest.end());
  return ExprData::Make(op, std::move(head));
}

Expr ArrayLeaf(std::vector<int64_t> shape, std::vector<Value> numbers) {
  return ExprData::Make(std::make_shared<const Array>(
      Array{std::move(shape), internal::expr::ConstantArray::Of(std::move(numbers))}));
}

namespace {

template <typename... Operands>
Expr Applied(Op op, Operands... operands) {
  std::vector<Expr> list;
  list.reserve(sizeof...(operands));
  (list.push_back(std::move(operands)), ...);
  return ExprData::Make(op, std::move(list));
}

Expr Sharing(Op op, Expr capacity, const std::vector<ex::Task>& tasks) {
  std::vector<Expr> operands;
  for (const auto& [start, duration, demand, present] : tasks) {
    operands.insert(operands.end(), {start, duration, demand, present});
  }
  return Headed(op, {std::move(capacity)}, operands);
}

// A tree is an ExprData, or null for zero.
class ExprTrees final : public Trees {
 public:
  Top TopOf(const void* tree, const ModelData& data, Draft& draft) const override {
    if (tree == nullptr) return {};
    const ExprData& top = DataOf(tree);
    if (top.op != Op::kConstant) {
      const auto count = static_cast<int32_t>(top.operands.size());
      return {{top.op, count}, top.weak_from_this().use_count() > 1};
    }
    const auto step_for = [&]<typename Leaf>(const Leaf& leaf) -> Program::Step {
      if constexpr (std::is_same_v<Leaf, Value>) {
        return {Op::kConstant, 0, leaf};
      } else if constexpr (std::is_same_v<Leaf, Var>) {
        return {Op::kVariable, 0, data.IdOf(leaf)};
      } else if constexpr (std::is_same_v<Leaf, ExprData::Fault>) {
        Refuse(leaf.cause);
      } else {
        return draft.StepFor(leaf);
      }
    };
    return {std::visit(step_for, top.leaf)};
  }

  const void* Operand(const void* tree, int i) const override {
    return ExprData::Of(DataOf(tree).operands[i]);
  }

  const KnownStep* Recall(const void* tree, const ModelData& data) const override {
    const auto found = data.remembered.expressions.find(tree);
    return found == data.remembered.expressions.end() ? nullptr : &found->second.second;
  }

  void Keep(const void* tree, const KnownStep& known, ModelData& data) override {
    data.remembered.expressions[tree] = {DataOf(tree).weak_from_this(), known};
  }

 private:
  static const ExprData& DataOf(const void* tree) { return *static_cast<const ExprData*>(tree); }
};

absl::Status StateExpr(Model& model, const Expr& expression, const Purpose& purpose) {
  ExprTrees trees;
  return State(model, purpose, trees, ExprData::Of(expression));
}

}  // namespace
}  // namespace api

using api::Applied;
using api::ExprData;
using api::Op;

Expr::Expr(Var x) : Expr(ExprData::Make(x)) {}

Expr::Expr(const Cost& number)
    : Expr(number.ToInteger() ? Constant(*number.ToInteger()) : ExprData::Make(number)) {}

Expr Expr::Constant(Value number) { return ExprData::Make(number); }

Expr operator+(Expr a, Expr b) { return Applied(Op::kSum, std::move(a), std::move(b)); }
Expr operator-(Expr a, Expr b) { return Applied(Op::kDifference, std::move(a), std::move(b)); }
Expr operator-(Expr a) { return Expr() - std::move(a); }
Expr operator*(Expr a, Expr b) { return Applied(Op::kProduct, std::move(a), std::move(b)); }
Expr operator/(Expr a, Expr b) { return Applied(Op::kQuotient, std::move(a), std::move(b)); }
Expr operator%(Expr a, Expr b) { return Applied(Op::kRemainder, std::move(a), std::move(b)); }
Expr& operator+=(Expr& a, Expr b) { return a = a + std::move(b); }
Expr& operator-=(Expr& a, Expr b) { return a = a - std::move(b); }

Expr operator==(Expr a, Expr b) { return ex::Eq(std::move(a), std::move(b)); }
Expr operator!=(Expr a, Expr b) { return ex::Ne(std::move(a), std::move(b)); }
Expr operator<(Expr a, Expr b) { return ex::Lt(std::move(a), std::move(b)); }
Expr operator<=(Expr a, Expr b) { return ex::Le(std::move(a), std::move(b)); }
Expr operator>(Expr a, Expr b) { return ex::Gt(std::move(a), std::move(b)); }
Expr operator>=(Expr a, Expr b) { return ex::Ge(std::move(a), std::move(b)); }

Expr operator!(Expr a) { return Applied(Op::kNot, std::move(a)); }
Expr operator&&(Expr a, Expr b) { return Applied(Op::kAll, std::move(a), std::move(b)); }
Expr operator||(Expr a, Expr b) { return Applied(Op::kAny, std::move(a), std::move(b)); }

namespace ex {

Expr Eq(Expr a, Expr b) { return Applied(Op::kEqual, std::move(a), std::move(b)); }
Expr Ne(Expr a, Expr b) { return Applied(Op::kNotEqual, std::move(a), std::move(b)); }
Expr Lt(Expr a, Expr b) { return Applied(Op::kLess, std::move(a), std::move(b)); }
Expr Le(Expr a, Expr b) { return Applied(Op::kAtMost, std::move(a), std::move(b)); }
Expr Gt(Expr a, Expr b) { return Applied(Op::kLess, std::move(b), std::move(a)); }
Expr Ge(Expr a, Expr b) { return Applied(Op::kAtMost, std::move(b), std::move(a)); }
Expr Between(Expr a, Expr low, Expr high) {
  return Applied(Op::kBetween, std::move(a), std::move(low), std::move(high));
}
Expr In(Expr a, const std::vector<Value>& values) {
  return api::Headed(Op::kIn, {std::move(a)}, List(values));
}

Expr All(std::vector<Expr> conditions) { return ExprData::Make(Op::kAll, std::move(conditions)); }
Expr Any(std::vector<Expr> conditions) { return ExprData::Make(Op::kAny, std::move(conditions)); }
Expr Implies(Expr condition, Expr consequence) {
  return Applied(Op::kImplies, std::move(condition), std::move(consequence));
}
Expr IfElse(Expr condition, Expr then, Expr otherwise) {
  return Applied(Op::kIfElse, std::move(condition), std::move(then), std::move(otherwise));
}

Expr Sum(std::vector<Expr> items) { return ExprData::Make(Op::kSum, std::move(items)); }
Expr Min(std::vector<Expr> items) { return ExprData::Make(Op::kMinimum, std::move(items)); }
Expr Max(std::vector<Expr> items) { return ExprData::Make(Op::kMaximum, std::move(items)); }
Expr Abs(Expr a) { return Applied(Op::kAbsolute, std::move(a)); }
Expr Pow(Expr base, Expr exponent) {
  return Applied(Op::kPower, std::move(base), std::move(exponent));
}
Expr At(std::vector<Expr> entries, Expr index) {
  entries.insert(entries.begin(), std::move(index));
  return ExprData::Make(Op::kElement, std::move(entries));
}

void Matrix::Finish(bool is_ragged) {
  std::vector<Value> numbers;
  for (const Cost& entry : entries_) {
    if (const std::optional<int64_t> whole = entry.ToInteger()) numbers.push_back(*whole);
  }
  if (is_ragged) {
    shape_.clear();
    leaf_ = api::Faulty("the rows of a matrix must be of one length");
  } else if (numbers.size() == entries_.size()) {
    leaf_ = api::ArrayLeaf(shape_, std::move(numbers));
  } else {
    leaf_ =
        ExprData::Make(std::make_shared<const api::CostArray>(api::CostArray{shape_, entries_}));
  }
}

Expr Matrix::operator()(Expr index) const { return Applied(Op::kLookup, leaf_, std::move(index)); }
Expr Matrix::operator()(Expr row, Expr column) const {
  return Applied(Op::kLookup, leaf_, std::move(row), std::move(column));
}

Expr Count(std::vector<Expr> items, const Expr& value) {
  for (Expr& item : items) item = Eq(item, value);
  return Sum(std::move(items));
}
Expr Distinct(std::vector<Expr> items) { return ExprData::Make(Op::kDistinct, std::move(items)); }
Expr AllDifferent(std::vector<Expr> items) {
  return ExprData::Make(Op::kAllDifferent, std::move(items));
}
Expr Circuit(std::vector<Expr> successors, bool optional) {
  return ExprData::Make(optional ? Op::kSubcircuit : Op::kCircuit, std::move(successors));
}

Expr NoOverlap(const std::vector<Task>& tasks) { return api::Sharing(Op::kNoOverlap, 1, tasks); }
Expr Cumulative(const std::vector<Task>& tasks, Expr capacity) {
  return api::Sharing(Op::kCumulative, std::move(capacity), tasks);
}

}  // namespace ex

absl::Status Model::Require(const Expr& condition, std::string name) {
  return api::StateExpr(*this, condition, {.name = std::move(name)});
}

absl::Status Model::Penalize(const Expr& condition, const Cost& weight, std::string name,
                             int priority) {
  return api::StateExpr(*this, !condition,
                        {api::Purpose::kPenalty, weight, std::move(name), priority});
}

absl::Status Model::PenalizePerUnit(const Expr& condition, const Cost& weight, std::string name,
                                    int priority) {
  if (weight.is_forbidden()) return Penalize(condition, weight, std::move(name), priority);
  return api::StateExpr(*this, Applied(Op::kMiss, condition),
                        {api::Purpose::kPenalty, weight, std::move(name), priority});
}

absl::Status Model::Minimize(const Expr& term, const Cost& weight, std::string name, int priority) {
  return api::StateExpr(*this, term, {api::Purpose::kCost, weight, std::move(name), priority});
}

absl::Status Model::Reward(const Expr& term, const Cost& weight, std::string name, int priority) {
  return api::StateExpr(*this, term, {api::Purpose::kGain, weight, std::move(name), priority});
}

absl::StatusOr<Value> Model::ValueOf(const Expr& expression,
                                     std::span<const Value> assignment) const {
  return api::Guard([&] {
    return api::ValueOf(*data_, api::ExprTrees(), ExprData::Of(expression), [&](internal::VarId x) {
      if (x >= std::ssize(assignment)) api::Refuse(data_->Describe(x) + " is given no value");
      return assignment[x];
    });
  });
}

}  // namespace trailbound
