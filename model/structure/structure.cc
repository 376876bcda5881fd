#include "model/structure/structure.h"

namespace trailbound::internal {
namespace {

constexpr int64_t kWorkPerRoot = 150;

}  // namespace

std::span<const expr::Node> Structure::required() {
  if (required_) return *required_;
  required_.emplace();
  std::vector<bool> is_listed(graph().size());
  for (const expr::Node whole : problem_.expressions->required) {
    for (const expr::Node part : expr::ConjunctsOf(graph(), whole)) {
      if (is_listed[static_cast<int>(part)]) continue;
      is_listed[static_cast<int>(part)] = true;
      required_->push_back(part);
    }
  }
  meter_.Charge(kWorkPerRoot * std::ssize(*required_));
  return *required_;
}

const expr::LinearSum& Structure::objective() {
  if (objective_) return *objective_;
  objective_ = expr::Linearized(graph(), problem_.expressions->objective, INT64_MAX)
                   .value_or(expr::LinearSum());
  objective_->constant = expr::Clamped(objective_->constant - problem_.expressions->least);
  meter_.Charge(kWorkPerRoot * std::ssize(objective_->terms));
  return *objective_;
}

std::span<const expr::Routes> Structure::routes() {
  if (!routes_) routes_ = expr::FindRoutes(graph(), required());
  return *routes_;
}

const std::optional<expr::Shop>& Structure::shop() {
  if (std::exchange(has_sought_shop_, true)) return shop_;
  shop_ = expr::FindShop(*problem_.expressions, required(), routes());
  meter_.Charge(2 * kWorkPerRoot * std::ssize(required()));
  return shop_;
}

const expr::Rows& Structure::rows() {
  if (rows_) return *rows_;
  std::vector<expr::Node> roots(required().begin(), required().end());
  for (const expr::Term& term : objective().terms) roots.push_back(term.node);
  meter_.Charge(3 * kWorkPerRoot * std::ssize(roots));
  return rows_.emplace(expr::FindRows(problem_, roots));
}

}  // namespace trailbound::internal
