#include "api/expressions/series.h"

#include <algorithm>
#include <atomic>
#include <set>
#include <utility>

#include "api/errors.h"
#include "api/expressions/statements.h"
#include "api/model/units.h"

namespace trailbound::api {

Series::Series(const Options& options) : left_(options) {
  if (!options.checkpoint.empty()) {
    Refuse("a checkpoint holds one search, and priorities or several solutions take more");
  }
}

bool Series::IsSpent() const {
  return left_.time_limit == 0 || left_.node_limit == 0 || left_.work_limit == 0 ||
         (left_.cancel != nullptr && *left_.cancel);
}

Result Series::Run(const SearchCall& search, const Model& model, Options options,
                   const std::function<bool(const Progress&)>& is_enough) {
  const auto is_cancelled = [&] { return left_.cancel != nullptr && *left_.cancel; };
  std::atomic<bool> stop = is_cancelled();
  options.cancel = &stop;
  options.on_tick = [&, call = options.on_tick](const Progress& now) {
    if (call) call(now);
    if (is_enough(now) || is_cancelled()) stop = true;
  };
  options.on_solution = [&, call = options.on_solution](const Solution& found,
                                                        const Progress& now) {
    if (call) call(found, now);
    if (is_enough(now) || is_cancelled()) stop = true;
  };
  Result result = search(model, options);
  left_.time_limit = std::max(0.0, left_.time_limit - result.seconds);
  left_.node_limit = std::max<int64_t>(0, left_.node_limit - result.nodes);
  left_.work_limit = std::max<int64_t>(0, left_.work_limit - result.work);
  for (Progress& then : result.history) then.seconds += spent_.seconds;
  result.seconds = spent_.seconds += result.seconds;
  result.nodes = spent_.nodes += result.nodes;
  result.backtracks = spent_.backtracks += result.backtracks;
  result.work = spent_.work += result.work;
  return result;
}

std::function<bool(const Progress&)> Series::HasHadShare(int later) const {
  return [later, share = left_.time_limit / (later + 1)](const Progress& now) {
    return later > 0 && now.cost && now.seconds >= share;
  };
}

Result SolveInOrder(const Model& model, const Options& options, const SearchCall& search) {
  const std::shared_ptr<const ModelData> data = Access::Share(model);
  std::set<int, std::greater<>> priorities = {0};
  bool counts_at_zero = data->statements.list.size() < data->problem.functions.size();
  for (const Statement& statement : data->statements.list) {
    if (statement.is_required()) continue;
    priorities.insert(statement.priority);
    counts_at_zero |= statement.priority == 0;
  }
  // A branching rule sees the network.
  const Depth depth = options.branch || options.osac ? Depth::kFlat : Depth::kGathered;
  if (priorities.size() == 1) return SearchLowered(model, options, search, depth);
  if (options.upper_bound || data->problem.top < internal::kMaxCost) {
    Refuse("a bound on the total has no meaning with priorities; require a bound on each instead");
  }

  const Model whole = Access::Hold(data);  // A callback may change the caller's.
  const auto with_total = [&](Solution solution) {
    solution.cost = Take(whole.Evaluate(solution.values)).total;
    return solution;
  };
  Series series(options);
  Stage stage;
  const SearchCall search_stage = [&](const Model& same, const Options& own) {
    return SearchLowered(same, own, search, depth, &stage);
  };
  Result result;
  int later = static_cast<int>(priorities.size()) - (counts_at_zero ? 0 : 1);
  for (const int priority : priorities) {
    stage.priority = priority;
    Options own = series.left();
    std::optional<Solution> last = std::move(result.solution);
    if (last) {
      own.start = last->values;
      own.partial_start.clear();
    }
    if (priority > 0) own.target.reset();  // It is for the total.
    if (options.on_solution && priority > 0) {
      own.on_solution = [&](const Solution& found, const Progress& now) {
        options.on_solution(with_total(found), now);
      };
    }
    later = std::max(later - 1, 0);
    result = series.Run(search_stage, whole, std::move(own), series.HasHadShare(later));
    if (!result.solution) result.solution = std::move(last);
    if (!result.solution) {
      if (result.outcome == Outcome::kUnknown) result.bound = UserTotal(data->problem.units, 0);
      return result;
    }
    stage.is_proved = stage.is_proved && result.outcome == Outcome::kOptimal;
    const std::vector<internal::Cost> costs =
        CostsOf(*data, data->ToIndices(result.solution->values));
    stage.reached.clear();
    for (const Statement& statement : data->statements.list) {
      const int f = statement.function;
      stage.reached[statement.priority] += costs[f] + data->problem.functions[f].offset;
    }
  }
  if (result.solution) result.solution = with_total(*std::move(result.solution));
  result.outcome = stage.is_proved ? Outcome::kOptimal : Outcome::kFeasible;
  return result;
}

}  // namespace trailbound::api
