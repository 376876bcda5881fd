// Routes from a depot. python/trailbound/_routes.py builds the same model.
#include <utility>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/expressions/expr_data.h"
#include "trailbound/patterns.h"

namespace trailbound::ex {
namespace {

std::string NodeName(const std::string& name, int node) {
  return name.empty() ? name : absl::StrCat(name, "[", node, "]");
}

}  // namespace

absl::StatusOr<Routes> Routes::Add(Model& model, int places, int vehicles,
                                   const std::string& name) {
  return api::Guard([&] {
    if (places < 1 || vehicles < 1) api::Refuse("routes need a depot and a vehicle");
    const int64_t nodes = int64_t{places} + vehicles - 1;
    Model grown = model;
    std::vector<Var> next;
    next.reserve(nodes);
    for (int node = 0; node < nodes; ++node) {
      next.push_back(api::Take(grown.AddRangeVariable(NodeName(name, node), 0, nodes - 1)));
    }
    api::Check(grown.Require(Circuit(List(next)), name));
    model = grown;
    return Routes(places, std::move(next));
  });
}

// The matrix's entry for the leg that leaves the node.
Expr Routes::Leg(const Matrix& matrix, int node) const {
  if (matrix.shape() != std::vector<int64_t>{places_, places_}) {
    return api::Faulty("the matrix must have a row and a column for each place");
  }
  const int64_t from = PlaceOf(node);
  std::vector<Cost> row;
  row.reserve(next_.size());
  for (int to = 0; to < std::ssize(next_); ++to) {
    row.push_back(PlaceOf(to) == from ? 0 : matrix.entries()[from * places_ + PlaceOf(to)]);
  }
  return Matrix(row)(next_[node]);
}

Expr Routes::Length(const Matrix& distance) const {
  std::vector<Expr> legs;
  legs.reserve(next_.size());
  for (int node = 0; node < std::ssize(next_); ++node) legs.push_back(Leg(distance, node));
  return Sum(std::move(legs));
}

absl::StatusOr<std::vector<Var>> Routes::AddQuantity(Model& model, const std::string& name,
                                                     const Matrix& change,
                                                     const std::vector<Interval>& limits) const {
  return api::Guard([&] {
    if (limits.size() != 1 && std::ssize(limits) != places_) {
      api::Refuse("give one pair of limits, or one for each place");
    }
    Model grown = model;
    std::vector<Var> arriving;
    arriving.reserve(next_.size());
    for (int node = 0; node < std::ssize(next_); ++node) {
      const auto [low, high] = limits[limits.size() == 1 ? 0 : PlaceOf(node)];
      arriving.push_back(api::Take(grown.AddRangeVariable(NodeName(name, node), low, high)));
    }
    const bool is_by_place = change.shape() == std::vector<int64_t>{places_};
    const std::vector<Expr> all = List(arriving);
    std::vector<Expr> rules;
    for (int node = 0; node < std::ssize(next_); ++node) {
      const Expr leaving = PlaceOf(node) == 0 ? Expr(limits[0].low) : all[node];
      const Expr rise = is_by_place ? Expr(change.entries()[PlaceOf(node)]) : Leg(change, node);
      rules.push_back(At(all, next_[node]) >= leaving + rise);
    }
    api::Check(grown.Require(All(std::move(rules)), name));
    model = grown;
    return arriving;
  });
}

std::vector<std::vector<int>> Routes::In(const Solution& solution) const {
  std::vector<std::vector<int>> routes;
  int node = 0;
  for (size_t steps = 0; steps < next_.size(); ++steps) {
    PlaceOf(node) == 0 ? void(routes.emplace_back()) : routes.back().push_back(node);
    node = static_cast<int>(solution[next_.at(node)]);
  }
  return routes;
}

}  // namespace trailbound::ex
