// What a problem with expressions means, as its methods need to know it. Each part is found once,
// when it is first asked for.
#ifndef TRAILBOUND_MODEL_STRUCTURE_STRUCTURE_H_
#define TRAILBOUND_MODEL_STRUCTURE_STRUCTURE_H_

#include <optional>
#include <span>
#include <vector>

#include "base/meter.h"
#include "model/expressions/expressions.h"
#include "model/problem.h"
#include "model/structure/routes.h"
#include "model/structure/rows.h"
#include "model/structure/shop.h"

namespace trailbound::internal {

class Structure {
 public:
  // The problem has expressions. Both outlive this.
  Structure(const Problem& problem, Meter& meter) : problem_(problem), meter_(meter) {}

  const Problem& problem() const { return problem_; }
  const expr::Graph& graph() const { return problem_.expressions->graph; }

  // Each once, and none a conjunction.
  std::span<const expr::Node> required();
  // Each node once, and none a sum. With the functions, this is what a solution costs, given that
  // the constant has had Expressions::least taken off.
  const expr::LinearSum& objective();

  std::span<const expr::Routes> routes();
  const std::optional<expr::Shop>& shop();
  const expr::Rows& rows();

 private:
  const Problem& problem_;
  Meter& meter_;
  std::optional<std::vector<expr::Node>> required_;
  std::optional<expr::LinearSum> objective_;
  std::optional<std::vector<expr::Routes>> routes_;
  bool has_sought_shop_ = false;
  std::optional<expr::Shop> shop_;
  std::optional<expr::Rows> rows_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_STRUCTURE_STRUCTURE_H_
