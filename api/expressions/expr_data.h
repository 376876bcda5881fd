// What a C++ expression holds.
#ifndef TRAILBOUND_API_EXPRESSIONS_EXPR_DATA_H_
#define TRAILBOUND_API_EXPRESSIONS_EXPR_DATA_H_

#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "api/expressions/draft.h"
#include "trailbound/expressions.h"

namespace trailbound::api {

struct ExprData : std::enable_shared_from_this<ExprData> {
  // Building an expression never fails, so a leaf may be a refusal for the model to make.
  struct Fault {
    std::string cause;
  };
  using Leaf = std::variant<Value, Var, Cost, std::shared_ptr<const Array>,
                            std::shared_ptr<const CostArray>, Fault>;

  ~ExprData();

  static Expr Make(Op op, std::vector<Expr> operands);
  static Expr Make(Leaf leaf);
  static const ExprData* Of(const Expr& expression) { return expression.data_.get(); }

  Op op = Op::kConstant;  // As it is for every leaf.
  Leaf leaf;
  std::vector<Expr> operands;
};

// The operation on `head`, and then on `rest`.
Expr Headed(Op op, std::vector<Expr> head, const std::vector<Expr>& rest);
Expr ArrayLeaf(std::vector<int64_t> shape, std::vector<Value> numbers);
inline Expr Faulty(std::string cause) { return ExprData::Make(ExprData::Fault{std::move(cause)}); }

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_EXPRESSIONS_EXPR_DATA_H_
