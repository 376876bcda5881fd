// The C calls for the stepwise engine.
#include "trailbound/engine.h"

#include <tuple>

#include "api/c/bridge.h"

struct tb_engine {
  trailbound::Engine engine;
  int decimals;
  std::shared_ptr<const std::atomic<bool>> cancelled;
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
    auto& [stepper, decimals, cancelled] = Required(engine);
    Check(stepper.SetUpperBound(CostFromC(bound, decimals)));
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
    auto& [stepper, decimals, cancelled] = Required(engine);
    std::vector<std::vector<Value>> domains;
    for (const size_t size : Items(sizes, num_variables)) {
      domains.push_back(Copied(values, size));
      values += size;
    }
    out = Take(stepper.SetDomains(domains, CostFromC(upper_bound, decimals)));
  });
}

tb_error* tb_engine_bound(const tb_engine* engine, tb_cost* bound) {
  return CallFromC([&] {
    const auto& [stepper, decimals, cancelled] = Required(engine);
    Required(bound) = CostToC(Take(stepper.Bound()), decimals);
  });
}

tb_error* tb_engine_domain(const tb_engine* engine, tb_var x, tb_value* values, size_t capacity,
                           size_t* count) {
  return CallFromC(
      [&] { ReturnList(Take(Required(engine).engine.Domain(Var(x))), values, capacity, count); });
}

tb_error* tb_engine_unary_cost(const tb_engine* engine, tb_var x, tb_value value, tb_cost* cost) {
  return CallFromC([&] {
    const auto& [stepper, decimals, cancelled] = Required(engine);
    Required(cost) = CostToC(Take(stepper.UnaryCost(Var(x), value)), decimals);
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

tb_error* tb_engine_explain(tb_engine* engine, tb_condition fact, tb_condition* decisions,
                            size_t capacity, size_t* count) {
  return CallFromC([&] {
    ReturnList(ConditionsToC(Required(engine).engine.Explain(ConditionFromC(fact))), decisions,
               capacity, count);
  });
}

tb_error* tb_engine_explain_bound(tb_engine* engine, tb_condition* decisions, size_t capacity,
                                  size_t* count) {
  return CallFromC([&] {
    ReturnList(ConditionsToC(Required(engine).engine.ExplainBound()), decisions, capacity, count);
  });
}

tb_error* tb_engine_explain_failure(tb_engine* engine, tb_condition* decisions, size_t capacity,
                                    size_t* count) {
  return CallFromC([&] {
    ReturnList(ConditionsToC(Required(engine).engine.ExplainFailure()), decisions, capacity, count);
  });
}

}  // extern "C"
}  // namespace trailbound::api
