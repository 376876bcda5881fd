// The Pareto front, point by point: the best in the first objective and then in the second, of the
// solutions that beat the last point in the second.
#include <algorithm>
#include <array>
#include <utility>

#include "api/errors.h"
#include "api/expressions/series.h"
#include "api/expressions/statements.h"
#include "model/expressions/graph.h"
#include "trailbound/solutions.h"

namespace trailbound {
namespace api {
namespace {

class FrontWalk {
 public:
  FrontWalk(const Model& model, std::array<std::string_view, 2> names) : model_(model) {
    if (names[0] == names[1]) Refuse("the two objectives have one name");
    ModelData& data = Access::Edit(model_);
    if (std::ranges::any_of(data.statements.list, &Statement::priority)) {
      Refuse("a Pareto front has no meaning with priorities");
    }
    for (const int k : {0, 1}) objectives_[k] = TermsNamed(data, names[k]);
    for (Statement& statement : data.statements.list) {
      const std::string& name = data.problem.functions[statement.function].name;
      statement.priority = name == names[0] ? 2 : name == names[1] ? 1 : 0;
    }
  }

  std::vector<Result> Run(const Options& options) {
    // The number of points is not known, so each gets this share of the time that is left.
    constexpr double kShare = 0.25;
    const SearchCall solve = [](const Model& model, const Options& own) {
      return Take(Solve(model, own));
    };
    Series series(options);
    std::vector<Result> front;
    std::vector<internal::Wide> firsts;
    for (bool is_retry = false;;) {
      Options own = series.left();
      if (!is_retry) own.time_limit *= kShare;
      if (!front.empty()) {
        own.start.reset();
        own.partial_start.clear();
      }
      Result result =
          series.Run(solve, model_, std::move(own), [](const Progress&) { return false; });
      if (result.outcome == Outcome::kInfeasible) return front;
      result.least_violated.reset();  // It may break only a limit of ours, which has no number.
      if (!result.solution) {
        if (!std::exchange(is_retry, true) && !series.IsSpent()) continue;
        front.push_back(std::move(result));
        return front;
      }
      is_retry = false;
      const auto [first, second] = CostsAt(*result.solution);
      // A point that was not proved may turn out to be dominated.
      for (; !firsts.empty() && firsts.back() >= first; firsts.pop_back()) front.pop_back();
      firsts.push_back(first);
      front.push_back(std::move(result));
      RequireSecondBelow(second);
    }
  }

 private:
  static std::vector<Statement> TermsNamed(const ModelData& data, std::string_view name) {
    std::vector<Statement> terms;
    for (int f = 0; f < std::ssize(data.problem.functions); ++f) {
      if (data.problem.functions[f].name != name) continue;
      const Statement* const statement = StatementAt(data, f);
      if (statement == nullptr) {
        Refuse("the objective '" + std::string(name) + "' must be stated as expressions");
      }
      if (!statement->is_required()) terms.push_back(*statement);
    }
    if (terms.empty()) Refuse("the model has no cost named '" + std::string(name) + "'");
    return terms;
  }

  std::array<internal::Wide, 2> CostsAt(const Solution& solution) const {
    const std::shared_ptr<const ModelData> data = Access::Share(model_);
    const std::vector<internal::Cost> costs = CostsOf(*data, data->ToIndices(solution.values));
    std::array<internal::Wide, 2> totals = {};
    for (const int k : {0, 1}) {
      for (const Statement& term : objectives_[k]) {
        totals[k] += costs[term.function] + data->problem.functions[term.function].offset;
      }
    }
    return totals;
  }

  void RequireSecondBelow(internal::Wide limit) {
    Check(model_.Add(Table{{}, {0}}));
    ModelData& data = Access::Edit(model_);
    Statements& statements = data.statements;
    Program& program = statements.program;
    std::vector<int32_t> terms;
    for (const Statement& term : objectives_[1]) {
      const int32_t weight = program.Leaf(Op::kConstant, term.weight);
      terms.push_back(program.Apply(Op::kProduct, {weight, term.root}));
    }
    const int32_t total = program.Apply(Op::kSum, terms);
    const int32_t most = program.Leaf(Op::kConstant, internal::expr::Clamped(limit));
    statements.list.push_back({program.Apply(Op::kLess, {total, most}),
                               static_cast<int>(data.problem.functions.size()) - 1});
  }

  Model model_;
  std::array<std::vector<Statement>, 2> objectives_;
};

}  // namespace
}  // namespace api

absl::StatusOr<std::vector<Result>> ParetoFront(const Model& model, std::string_view first,
                                                std::string_view second, const Options& options) {
  return api::Guard([&] { return api::FrontWalk(model, {first, second}).Run(options); });
}

}  // namespace trailbound
