// Each pattern against its plain definition, on every assignment of four small variables.
#include "trailbound/patterns.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <set>

#include "tests/api/helpers.h"
#include "trailbound/solutions.h"
#include "trailbound/solve.h"

namespace trailbound {
namespace {

class Patterns : public testing::Test {
 protected:
  using Tuple = std::vector<Value>;

  // As a cost: by its value, or by the units by which it is missed.
  void ExpectCosts(const Expr& term, const std::function<Cost(const Tuple&)>& cost,
                   bool per_unit = false) {
    Model twin = model;
    ASSERT_OK(per_unit ? twin.PenalizePerUnit(term, 1) : twin.Minimize(term));
    for (int code = 0; code < 256; ++code) {
      const Tuple v = {code % 4, code / 4 % 4, code / 16 % 4, code / 64};
      ASSERT_EQ(twin.Evaluate(v)->total, cost(v)) << testing::PrintToString(v);
    }
  }

  Model model = *Model::Create({.decimals = 2});
  std::vector<Expr> x = ex::List(AddVariables(model, 4, {0, 1, 2, 3}));
};

TEST_F(Patterns, TablesAndMatrices) {
  ExpectCosts(ex::Allowed({x[0], x[1]}, {{0, 1}, {3, 3}, {7, 0}}),
              [](auto v) { return int{(v[0] == 0 && v[1] == 1) || v[0] + v[1] == 6}; });
  ExpectCosts(ex::Priced({x[0]}, {{{1}, 9}, {{2}, 0.5}, {{1}, 4}}), [](auto v) {
    return v[0] == 1 ? 4 : v[0] == 2 ? Cost(0.5) : Cost::Forbidden();
  });
  const std::vector<std::vector<double>> far = {{0, 1.5}, {2.25, 3}};
  ExpectCosts(ex::IfElse(x[0] < 2 && x[1] < 2, 2 * ex::Matrix(far)(x[0], x[1]), 0.1 * x[2]),
              [&](auto v) { return v[0] < 2 && v[1] < 2 ? 2 * far[v[0]][v[1]] : 0.1 * v[2]; });
  EXPECT_TRUE(FailsWith(model.Require(ex::Allowed(x, {{1}}), "odd"), "odd: a row must have"));
  EXPECT_TRUE(FailsWith(model.Require(x[0] <= 0.5), "multiply through"));
}

TEST_F(Patterns, Sequences) {
  ExpectCosts(ex::Accepts({{{0, 0, 0}, {0, 1, 1}, {1, 0, 1}, {1, 1, 0}}, 0, {1}}, x), [](auto v) {
    return int{std::ranges::max(v) == 1 && std::ranges::count(v, 1) % 2 == 1};
  });
  for (const int before : {0, 1, 4}) {
    const auto miss = [&](const Tuple& v) {
      int units = 0;
      for (int length = before; const Value value : v) {
        units += value > 1 ? int{length >= 3} : length > 0 ? std::max(3 - length, 0) : 0;
        length = value > 1 ? length + 1 : 0;
      }
      return units;
    };
    ExpectCosts(ex::Runs({x[0] > 1, x[1] > 1, x[2] > 1, x[3] > 1}, {3, 3, before}), miss, true);
  }
}

TEST_F(Patterns, DifferentValuesAndBins) {
  ExpectCosts(ex::Inverse({x[0], x[1]}, {x[2], x[3]}), [](const auto& v) {
    return int{v == Tuple{0, 1, 0, 1} || v == Tuple{1, 0, 1, 0}};
  });
  ExpectCosts(ex::AllDifferentRows({{x[0], x[1]}, {x[2], x[3]}}),
              [](auto v) { return int{v[0] != v[2] || v[1] != v[3]}; });
  ExpectCosts(ex::AllDifferentExcept({x[0], x[1]}, {0}),
              [](auto v) { return int{v[0] != v[1] || v[0] == 0}; });
  ExpectCosts(ex::BinPacking({x[0], x[1]}, {2, 3}, {5, 2}),
              [](auto v) { return int{v[0] <= 1 && v[1] == 0}; });
}

TEST_F(Patterns, Scheduling) {
  const ex::Matrix setup(std::vector<std::vector<int>>{{0, 1}, {0, 0}});
  ExpectCosts(ex::NoOverlapWithSetups({{x[0]}, ex::Alternatives(x[1], {9, 2}, x[2])[1]}, setup),
              [](auto v) { return int{v[2] != 1 || v[0] + 2 <= v[1] || v[1] + 2 <= v[0]}; });
  ExpectCosts(ex::NoOverlap(ex::WithBreaks({ex::Spanning(x[0], x[1])}, {{1, 2}})),
              [](auto v) { return int{v[0] <= v[1] && (v[0] > 1 || v[1] <= 1)}; });
  ExpectCosts(ex::CumulativeByTime({{x[0]}, {x[1]}}, {2, 1, 0}),
              [](auto v) { return int{v[0] + v[1] <= 1}; });
  ExpectCosts(ex::Pausing(x[0], x[1], {{4, 5}, {1, 3}}).end(), [](auto v) {
    for (; v[1] > 0; ++v[0]) v[1] -= int{!std::set<Value>{1, 2, 4}.contains(v[0])};
    return v[0];
  });
}

TEST_F(Patterns, RunningTotalsShareTheirSteps) {
  Expr total;
  for (int i = 0; i < 200; ++i) {
    total += x[i % 4] - 1;
    ASSERT_OK(model.PenalizePerUnit(total <= 0, 1));
  }
  EXPECT_EQ(model.Evaluate(Tuple{2, 2, 2, 2})->total, 200 * 201 / 2);
  ASSERT_OK(model.Require(x[0] == 3));
  EXPECT_EQ(Solve(model)->solution->cost, 2 + 1 + 1);
}

TEST(Routes, TradeLengthForAnEarlyEnd) {
  Model model;
  const ex::Matrix far(std::vector<std::vector<int>>{{9, 4, 5}, {4, 9, 2}, {5, 3, 9}});
  const ex::Routes routes = *ex::Routes::Add(model, 3, 2);
  const std::vector<Var> time = *routes.AddQuantity(model, "time", far, {{0, 50}});
  ASSERT_OK(model.Minimize(routes.Length(far), 1, "length"));
  ASSERT_OK(model.Minimize(ex::Max(ex::List(time)), 1, "end"));
  const std::vector<Result> front = *ParetoFront(model, "length", "end");
  ASSERT_EQ(front.size(), 2);
  EXPECT_EQ(front[0].solution->cost, 11 + 11);
  EXPECT_EQ(front[1].solution->cost, 18 + 10);
  EXPECT_EQ(std::ranges::count(routes.In(*front[0].solution), std::vector{1, 2}), 1);
  ASSERT_OK(routes.AddQuantity(model, "load", ex::Matrix(std::vector{0, 2, 2}), {{0, 3}}).status());
  EXPECT_EQ(Solve(model)->solution->cost, 18 + 10);
}

}  // namespace
}  // namespace trailbound
