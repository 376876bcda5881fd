// The C calls for the stepwise engine.
#include "trailbound/engine.h"

#include <tuple>

#include "api/c/bridge.h"

struct tb_engine {
  trailbound::Engine engine;
  int decimals;
  std::shared_ptr<const std::atomic<bool>> cancelled;
  trailbound::Effort effort = trailbound::Effort::kQuick;
  std::vector<trailbound::Statistic> statistics = {};  // As last read.
};

namespace trailbound::api {
namespace {

std::vector<tb_condition> ConditionsToC(absl::StatusOr<std::vector<Condition>> conditions) {
  std::vector<tb_condition> all;
  for (const auto& [x, relation, value] : Take(std::move(conditions))) {
    all.push_back({x.index(), static_cast<int>(relation), value});
  }
  return all;
}

}  // namespace

extern "C" {

tb_error* tb_engine_new(const tb_model* model, const tb_options* options, tb_engine** engine) {
  return CallFromC([&] {
    tb_engine*& out = Required(engine);
    const Model& network = Required(model).model;
    const int decimals = model->decimals;
    out = new tb_engine{Take(Engine::Create(network, OptionsFromC(options, decimals))), decimals,
                        CancelFlagOf(options)};
  });
}

tb_error* tb_engine_copy(const tb_engine* engine, tb_engine** copy) {
  return CallFromC([&] {
    tb_engine*& out = Required(copy);
    const tb_engine& own = Required(engine);
    out = new tb_engine{Take(own.engine.Copy()), own.decimals, own.cancelled, own.effort};
  });
}

void tb_engine_free(tb_engine* engine) { delete engine; }

tb_error* tb_engine_push(tb_engine* engine) {
  return CallFromC([&] { Check(Required(engine).engine.Push()); });
}

tb_error* tb_engine_pop(tb_engine* engine) {
  return CallFromC([&] { Check(Required(engine).engine.Pop()); });
}

int tb_engine_level(const tb_engine* engine) {
  return engine == nullptr ? 0 : engine->engine.level();
}

tb_error* tb_engine_assign(tb_engine* engine, tb_var x, tb_value value) {
  return CallFromC([&] { Check(Required(engine).engine.Assign(Var(x), value)); });
}

tb_error* tb_engine_remove(tb_engine* engine, tb_var x, tb_value value) {
  return CallFromC([&] { Check(Required(engine).engine.Remove(Var(x), value)); });
}

tb_error* tb_engine_restrict(tb_engine* engine, tb_var x, const tb_value* values, size_t count) {
  return CallFromC([&] { Check(Required(engine).engine.Restrict(Var(x), Items(values, count))); });
}

tb_error* tb_engine_set_upper_bound(tb_engine* engine, tb_cost bound) {
  return CallFromC([&] {
    tb_engine& own = Required(engine);
    Check(own.engine.SetUpperBound(CostFromC(bound, own.decimals)));
  });
}

tb_error* tb_engine_add_costs(tb_engine* engine, tb_var x, const tb_cost* costs, size_t count) {
  return CallFromC([&] {
    tb_engine& own = Required(engine);
    Table table = {{Var(x)}};
    for (const tb_cost cost : Items(costs, count))
      table.costs.push_back(CostFromC(cost, own.decimals));
    Check(own.engine.AddCosts({&table, 1}));
  });
}

tb_error* tb_engine_add_nogood(tb_engine* engine, const tb_condition* conditions, size_t count) {
  return CallFromC(
      [&] { Check(Required(engine).engine.Add(Clause{ConditionsFromC(conditions, count)})); });
}

tb_error* tb_engine_add(tb_engine* engine, const tb_model* model) {
  return CallFromC([&] {
    if (!Required(model).last_added) Refuse("no call has added a function to that model");
    Check(Required(engine).engine.Add(*model->last_added));
  });
}

bool tb_engine_interrupted(const tb_engine* engine) {
  return engine != nullptr && engine->engine.interrupted();
}

tb_error* tb_engine_solve(tb_engine* engine, const tb_options* options, tb_result** result) {
  return CallFromC([&] {
    tb_result*& out = Required(result);
    tb_engine& own = Required(engine);
    out = ResultToC(Take(own.engine.Solve(OptionsFromC(options, own.decimals))), own.decimals);
  });
}

tb_error* tb_engine_propagate(tb_engine* engine, bool* consistent) {
  return CallFromC([&] {
    bool& out = Required(consistent);
    out = Take(Required(engine).engine.Propagate());
  });
}

tb_error* tb_engine_set_domains(tb_engine* engine, const tb_value* values, const size_t* sizes,
                                size_t num_variables, tb_cost upper_bound, bool* consistent) {
  return CallFromC([&] {
    bool& out = Required(consistent);
    tb_engine& own = Required(engine);
    std::vector<std::vector<Value>> domains;
    for (const size_t size : Items(sizes, num_variables)) {
      domains.push_back(Copied(values, size));
      values += size;
    }
    out = Take(own.engine.SetDomains(domains, CostFromC(upper_bound, own.decimals)));
  });
}

tb_error* tb_engine_bound(const tb_engine* engine, tb_cost* bound) {
  return CallFromC([&] {
    const tb_engine& own = Required(engine);
    Required(bound) = CostToC(Take(own.engine.Bound()), own.decimals);
  });
}

tb_error* tb_engine_domain(const tb_engine* engine, tb_var x, tb_value* values, size_t capacity,
                           size_t* count) {
  return CallFromC(
      [&] { ReturnList(Take(Required(engine).engine.Domain(Var(x))), values, capacity, count); });
}

tb_error* tb_engine_unary_cost(const tb_engine* engine, tb_var x, tb_value value, tb_cost* cost) {
  return CallFromC([&] {
    const tb_engine& own = Required(engine);
    Required(cost) = CostToC(Take(own.engine.UnaryCost(Var(x), value)), own.decimals);
  });
}

tb_error* tb_engine_support(const tb_engine* engine, tb_var x, tb_value* value) {
  return CallFromC([&] { Required(value) = Take(Required(engine).engine.Support(Var(x))); });
}

tb_error* tb_engine_lp_value(const tb_engine* engine, tb_var x, tb_value value, double* part) {
  return CallFromC([&] { Required(part) = Take(Required(engine).engine.LpValue(Var(x), value)); });
}

tb_error* tb_engine_statistics(tb_engine* engine, tb_statistic* statistics, size_t capacity,
                               size_t* count) {
  return CallFromC([&] {
    tb_engine& own = Required(engine);
    own.statistics = Take(own.engine.Statistics());
    ReturnList(StatisticsToC(own.statistics), statistics, capacity, count);
  });
}

tb_error* tb_engine_removed(const tb_engine* engine, tb_literal* literals, size_t capacity,
                            size_t* count) {
  return CallFromC([&] {
    std::vector<tb_literal> removed;
    for (const auto& [x, value] : Take(Required(engine).engine.Removed())) {
      removed.push_back({x.index(), value});
    }
    ReturnList(removed, literals, capacity, count);
  });
}

tb_error* tb_engine_set_bounds(tb_engine* engine, tb_var x, tb_value low, tb_value high) {
  return CallFromC([&] { Check(Required(engine).engine.SetBounds(Var(x), low, high)); });
}

tb_error* tb_engine_bounds(const tb_engine* engine, tb_var x, tb_value* low, tb_value* high) {
  return CallFromC([&] {
    const Interval bounds = Take(Required(engine).engine.Bounds(Var(x)));
    std::tie(Required(low), Required(high)) = std::pair(bounds.low, bounds.high);
  });
}

tb_error* tb_engine_set_minimal_reasons(tb_engine* engine, bool minimal) {
  return CallFromC([&] { Required(engine).effort = minimal ? Effort::kMinimal : Effort::kQuick; });
}

tb_error* tb_engine_explain(tb_engine* engine, tb_condition fact, tb_condition* decisions,
                            size_t capacity, size_t* count) {
  return CallFromC([&] {
    tb_engine& own = Required(engine);
    ReturnList(ConditionsToC(own.engine.Explain(ConditionFromC(fact), own.effort)), decisions,
               capacity, count);
  });
}

tb_error* tb_engine_explain_bound(tb_engine* engine, tb_condition* decisions, size_t capacity,
                                  size_t* count) {
  return CallFromC([&] {
    tb_engine& own = Required(engine);
    ReturnList(ConditionsToC(own.engine.ExplainBound(own.effort)), decisions, capacity, count);
  });
}

tb_error* tb_engine_explain_failure(tb_engine* engine, tb_condition* decisions, size_t capacity,
                                    size_t* count) {
  return CallFromC([&] {
    tb_engine& own = Required(engine);
    ReturnList(ConditionsToC(own.engine.ExplainFailure(own.effort)), decisions, capacity, count);
  });
}

}  // extern "C"
}  // namespace trailbound::api
