// The C calls for options and solving.
#include "trailbound/solve.h"

#include <atomic>

#include "absl/strings/str_format.h"
#include "api/c/bridge.h"

struct tb_options {
  template <typename Function>
  struct Hook {
    Function call = nullptr;
    void* context = nullptr;
  };

  trailbound::Options plain;
  Hook<tb_callback> on_solution;
  Hook<tb_callback> on_bound;
  Hook<tb_branch_function> branch;
  std::shared_ptr<std::atomic<bool>> cancelled = std::make_shared<std::atomic<bool>>(false);
};

struct tb_node {
  const trailbound::Node& node;
  int decimals;
};

namespace trailbound::api {
namespace {

// Every tb_result is one of these, so that the struct itself never has to grow.
struct OwnedResult : tb_result {
  Result whole;  // Empty in a callback.
};

const Result& WholeOf(const tb_result* result) {
  return static_cast<const OwnedResult&>(Required(result)).whole;
}

tb_result ProgressToC(const Progress& now, int decimals) {
  return {.outcome = now.cost ? TB_FEASIBLE : TB_UNKNOWN,
          .cost = CostToC(now.cost.value_or(Cost::Forbidden()), decimals),
          .bound = CostToC(now.bound, decimals),
          .nodes = now.nodes,
          .backtracks = now.backtracks,
          .seconds = now.seconds};
}

void Attach(const std::vector<Value>& values, tb_result& result) {
  static constexpr Value kNoValues = 0;  // Even a solution of no variables is not null.
  result.values = values.empty() ? &kNoValues : values.data();
  result.num_values = values.size();
}

tb_error* SolveFromC(decltype(&Solve) solve, const tb_model* model, const tb_options* options,
                     tb_result** result) {
  return CallFromC([&] {
    tb_result*& out = Required(result);
    const int decimals = Required(model).decimals;
    out = ResultToC(Take(solve(model->model, OptionsFromC(options, decimals))), decimals);
  });
}

}  // namespace

tb_result* ResultToC(Result end, int decimals) {
  Progress last = {std::nullopt, end.bound, end.nodes, end.backtracks, end.seconds};
  if (end.solution) last.cost = end.solution->cost;
  if (!end.checkpoint.ok()) end.warnings.emplace_back(end.checkpoint.message());
  auto* const owned = new OwnedResult{ProgressToC(last, decimals), std::move(end)};
  owned->outcome = static_cast<int>(owned->whole.outcome);
  if (owned->whole.solution) Attach(owned->whole.solution->values, *owned);
  return owned;
}

std::vector<tb_statistic> StatisticsToC(const std::vector<Statistic>& statistics) {
  std::vector<tb_statistic> views;
  views.reserve(statistics.size());
  for (const auto& [group, name, counter, value] : statistics)
    views.push_back({group.c_str(), name.c_str(), counter.c_str(), value});
  return views;
}

std::shared_ptr<const std::atomic<bool>> CancelFlagOf(const tb_options* given) {
  return given == nullptr ? nullptr : given->cancelled;
}

Options OptionsFromC(const tb_options* given, int decimals) {
  if (given == nullptr) return {};
  Options options = given->plain;
  options.cancel = given->cancelled.get();
  if (const auto hook = given->on_solution; hook.call != nullptr) {
    options.on_solution = [=](const Solution& solution, const Progress& now) {
      OwnedResult result = {ProgressToC(now, decimals)};
      result.cost = CostToC(solution.cost, decimals);
      Attach(solution.values, result);
      hook.call(hook.context, &result);
    };
  }
  if (const auto hook = given->on_bound; hook.call != nullptr) {
    options.on_bound = [=](const Progress& now) {
      const OwnedResult result = {ProgressToC(now, decimals)};
      hook.call(hook.context, &result);
    };
  }
  if (const auto hook = given->branch; hook.call != nullptr) {
    options.branch = [=](const Node& node) -> std::optional<Literal> {
      const tb_node handle = {node, decimals};
      tb_literal choice = {-1, 0};
      if (!hook.call(hook.context, &handle, &choice.variable, &choice.value)) return std::nullopt;
      return Literal{Var(choice.variable), choice.value};
    };
  }
  return options;
}

extern "C" {

void tb_result_free(tb_result* result) { delete static_cast<OwnedResult*>(result); }

int64_t tb_result_work(const tb_result* result) {
  return result == nullptr ? 0 : WholeOf(result).work;
}

const char* tb_result_warning(const tb_result* result, size_t index) {
  if (result == nullptr || index >= WholeOf(result).warnings.size()) return nullptr;
  return WholeOf(result).warnings[index].c_str();
}

tb_error* tb_result_least_violated(const tb_result* result, tb_value* values, size_t capacity,
                                   size_t* count) {
  return CallFromC([&] {
    ReturnList(WholeOf(result).least_violated.value_or(Violation()).values, values, capacity,
               count);
  });
}

tb_error* tb_result_broken(const tb_result* result, int* functions, size_t capacity,
                           size_t* count) {
  return CallFromC([&] {
    ReturnList(WholeOf(result).least_violated.value_or(Violation()).broken, functions, capacity,
               count);
  });
}

tb_error* tb_result_core(const tb_result* result, int* places, size_t capacity, size_t* count) {
  return CallFromC([&] { ReturnList(WholeOf(result).core.places(), places, capacity, count); });
}

tb_error* tb_result_statistics(const tb_result* result, tb_statistic* statistics, size_t capacity,
                               size_t* count) {
  return CallFromC(
      [&] { ReturnList(StatisticsToC(WholeOf(result).statistics), statistics, capacity, count); });
}

tb_error* tb_node_bound(const tb_node* node, tb_cost* bound) {
  return CallFromC([&] {
    const auto& [view, decimals] = Required(node);
    Required(bound) = CostToC(view.Bound(), decimals);
  });
}

tb_error* tb_node_domain(const tb_node* node, tb_var x, tb_value* values, size_t capacity,
                         size_t* count) {
  return CallFromC(
      [&] { ReturnList(Take(Required(node).node.Domain(Var(x))), values, capacity, count); });
}

tb_error* tb_node_unary_cost(const tb_node* node, tb_var x, tb_value value, tb_cost* cost) {
  return CallFromC([&] {
    const auto& [view, decimals] = Required(node);
    Required(cost) = CostToC(Take(view.UnaryCost(Var(x), value)), decimals);
  });
}

tb_error* tb_options_new(tb_options** options) {
  return CallFromC([&] {
    tb_options*& out = Required(options);
    out = new tb_options;
  });
}

void tb_options_free(tb_options* options) { delete options; }

tb_error* tb_options_set(tb_options* options, const char* name, const char* value) {
  return CallFromC(
      [&] { Check(SetOption(Required(options).plain, &Required(name), &Required(value))); });
}

tb_error* tb_options_set_start(tb_options* options, const tb_value* values, size_t num_values) {
  return CallFromC([&] { Required(options).plain.start = Copied(values, num_values); });
}

tb_error* tb_options_set_partial_start(tb_options* options, const tb_var* variables,
                                       const tb_value* values, size_t count) {
  return CallFromC([&] {
    std::vector<Literal> start;
    start.reserve(Items(variables, count).size());
    for (size_t i = 0; i < count; ++i) {
      start.push_back({Var(Items(variables, count)[i]), Items(values, count)[i]});
    }
    Required(options).plain.partial_start = std::move(start);
  });
}

tb_error* tb_options_set_assumptions(tb_options* options, const tb_condition* assumptions,
                                     size_t count) {
  return CallFromC(
      [&] { Required(options).plain.assumptions = ConditionsFromC(assumptions, count); });
}

tb_error* tb_list_parameters(char* text, size_t capacity, size_t* count) {
  return CallFromC([&] {
    std::string lines;
    for (const auto& [name, default_value, low, high, help] : ListParameters()) {
      absl::StrAppendFormat(&lines, "%s\t%.15g\t%.15g\t%.15g\t%s\n", name, default_value, low, high,
                            help);
    }
    ReturnText(lines, text, capacity, count);
  });
}

tb_error* tb_options_on_solution(tb_options* options, tb_callback callback, void* context) {
  return CallFromC([&] { Required(options).on_solution = {callback, context}; });
}

tb_error* tb_options_on_bound(tb_options* options, tb_callback callback, void* context) {
  return CallFromC([&] { Required(options).on_bound = {callback, context}; });
}

tb_error* tb_options_set_branch(tb_options* options, tb_branch_function branch, void* context) {
  return CallFromC([&] { Required(options).branch = {branch, context}; });
}

void tb_options_set_cancelled(tb_options* options, bool cancelled) {
  if (options != nullptr) *options->cancelled = cancelled;
}

tb_error* tb_solve(const tb_model* model, const tb_options* options, tb_result** result) {
  return SolveFromC(Solve, model, options, result);
}

tb_error* tb_enumerate(const tb_model* model, const tb_options* options, tb_result** result) {
  return SolveFromC(Enumerate, model, options, result);
}

tb_error* tb_root_bound(const tb_model* model, const tb_options* options, tb_result** result) {
  return SolveFromC(RootBound, model, options, result);
}

tb_error* tb_find_conflict(const tb_model* model, const tb_options* options, int* functions,
                           size_t capacity, size_t* count) {
  return CallFromC([&] {
    const Model& network = Required(model).model;
    const int decimals = model->decimals;
    ReturnList(Take(FindConflict(network, OptionsFromC(options, decimals))), functions, capacity,
               count);
  });
}

}  // extern "C"
}  // namespace trailbound::api
