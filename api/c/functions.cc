// The C calls that add cost functions.
#include "api/c/bridge.h"

namespace trailbound::api {
namespace {

// Adds what `make` returns. It is given the way to read the model's costs.
template <typename Make>
tb_error* AddFromC(tb_model* model, const char* name, Make make) {
  return CallFromC([&] {
    const int decimals = Required(model).decimals;
    const auto cost = [decimals](tb_cost scaled) { return CostFromC(scaled, decimals); };
    CostFunction function = make(cost);
    Check(model->model.Add(function, TextOrEmpty(name)));
    model->last_added = std::move(function);
  });
}

std::vector<Var> Vars(const tb_var* scope, size_t arity) {
  const std::span<const tb_var> ids = Items(scope, arity);
  return std::vector<Var>(ids.begin(), ids.end());
}

std::optional<Condition> IfGiven(const tb_condition* condition) {
  return condition == nullptr ? std::nullopt : std::optional(ConditionFromC(*condition));
}

Operand OperandFromC(tb_operand operand) {
  if (operand.variable == TB_CONSTANT) return operand.offset;
  return {Var(operand.variable), operand.offset};
}

std::vector<Operand> OperandsFromC(const tb_operand* operands, size_t count) {
  std::vector<Operand> all;
  for (const tb_operand operand : Items(operands, count)) all.push_back(OperandFromC(operand));
  return all;
}

std::vector<Activity> ActivitiesFromC(const tb_activity* activities, size_t count) {
  std::vector<Activity> all;
  for (const auto& [start, duration, demand, present] : Items(activities, count)) {
    all.push_back(
        {OperandFromC(start), OperandFromC(duration), OperandFromC(demand), IfGiven(present)});
  }
  return all;
}

Cost MinimumFromC(tb_minimum_function minimum, void* context, int decimals,
                  std::span<const std::vector<PricedValue>> choices) {
  std::vector<std::vector<tb_value>> values(choices.size());
  std::vector<std::vector<tb_cost>> prices(choices.size());
  std::vector<tb_choices> views(choices.size());
  for (size_t i = 0; i < choices.size(); ++i) {
    for (const PricedValue& choice : choices[i]) {
      values[i].push_back(choice.value);
      prices[i].push_back(CostToC(choice.price, decimals));
    }
    views[i] = {values[i].data(), prices[i].data(), values[i].size()};
  }
  return CostFromC(minimum(context, views.data(), views.size()), decimals);
}

}  // namespace

extern "C" {

tb_error* tb_add_table(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                       const tb_cost* costs, size_t num_costs) {
  return AddFromC(model, name, [&](auto cost) {
    Table table = {Vars(scope, arity)};
    for (const tb_cost entry : Items(costs, num_costs)) table.costs.push_back(cost(entry));
    return table;
  });
}

tb_error* tb_add_sparse_table(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                              const tb_value* tuples, const tb_cost* costs, size_t num_costs,
                              tb_cost default_cost) {
  return AddFromC(model, name, [&](auto cost) {
    SparseTable table = {.scope = Vars(scope, arity), .default_cost = cost(default_cost)};
    for (const tb_cost entry : Items(costs, num_costs)) {
      table.entries.push_back({Copied(tuples, arity), cost(entry)});
      tuples += arity;
    }
    return table;
  });
}

tb_error* tb_add_all_different(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                               tb_cost weight, bool per_pair) {
  return AddFromC(model, name, [&](auto cost) {
    return AllDifferent{Vars(scope, arity), cost(weight), per_pair};
  });
}

tb_error* tb_add_cardinality(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                             const tb_count* counts, size_t num_counts, tb_cost weight,
                             bool per_variable) {
  return AddFromC(model, name, [&](auto cost) {
    Cardinality function = {Vars(scope, arity), {}, cost(weight), per_variable};
    for (const tb_count& c : Items(counts, num_counts)) {
      function.counts.push_back({c.value, c.low, c.high, c.shortage_factor, c.excess_factor});
    }
    return function;
  });
}

tb_error* tb_add_variable_cardinality(tb_model* model, const char* name, const tb_var* scope,
                                      size_t arity, const tb_variable_count* counts,
                                      size_t num_counts, tb_cost weight) {
  return AddFromC(model, name, [&](auto cost) {
    VariableCardinality function = {Vars(scope, arity), {}, cost(weight)};
    for (const tb_variable_count& count : Items(counts, num_counts)) {
      function.counts.push_back({Copied(count.values, count.num_values), Var(count.variable)});
    }
    return function;
  });
}

tb_error* tb_add_same(tb_model* model, const char* name, const tb_var* left, const tb_var* right,
                      size_t length, tb_cost weight) {
  return AddFromC(model, name, [&](auto cost) {
    return Same{Vars(left, length), Vars(right, length), cost(weight)};
  });
}

tb_error* tb_add_among(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                       const tb_value* values, size_t num_values, tb_range range, int window) {
  return AddFromC(model, name, [&](auto cost) {
    return Among{Vars(scope, arity), Copied(values, num_values), range.low, range.high,
                 cost(range.weight), Shape{range.shape},         window};
  });
}

tb_error* tb_add_distinct_values(tb_model* model, const char* name, const tb_var* scope,
                                 size_t arity, int64_t low, int64_t high, tb_cost weight) {
  return AddFromC(model, name, [&](auto cost) {
    return DistinctValues{Vars(scope, arity), low, high, cost(weight)};
  });
}

tb_error* tb_add_sum(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                     const int64_t* coefficients, tb_range range, int window) {
  return AddFromC(model, name, [&](auto cost) {
    const std::vector<int64_t> factors = Copied(coefficients, coefficients == nullptr ? 0 : arity);
    return Sum{Vars(scope, arity), factors, range.low, range.high, cost(range.weight),
               Shape{range.shape}, window};
  });
}

tb_error* tb_add_linear(tb_model* model, const char* name, const tb_term* terms, size_t num_terms,
                        tb_range range) {
  return AddFromC(model, name, [&](auto cost) {
    Linear function = {{}, range.low, range.high, cost(range.weight), Shape{range.shape}};
    for (const tb_term& term : Items(terms, num_terms)) {
      function.terms.push_back({Var(term.variable), term.value, term.coefficient});
    }
    return function;
  });
}

tb_error* tb_add_cumulative(tb_model* model, const char* name, const tb_task* tasks,
                            size_t num_tasks, int64_t capacity, tb_cost weight) {
  return AddFromC(model, name, [&](auto cost) {
    Cumulative function = {{}, capacity, cost(weight)};
    for (const tb_task& task : Items(tasks, num_tasks)) {
      function.tasks.push_back({Var(task.start), task.duration, task.demand});
    }
    return function;
  });
}

tb_error* tb_add_regular(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                         const tb_state* starts, size_t num_starts, const tb_state* finals,
                         size_t num_finals, const tb_transition* transitions,
                         size_t num_transitions, tb_cost weight, bool edit) {
  return AddFromC(model, name, [&](auto cost) {
    Regular function = {.scope = Vars(scope, arity), .weight = cost(weight), .edit = edit};
    for (const tb_state& start : Items(starts, num_starts)) {
      function.starts.push_back({start.state, cost(start.cost)});
    }
    for (const tb_state& end : Items(finals, num_finals)) {
      function.finals.push_back({end.state, cost(end.cost)});
    }
    for (const tb_transition& move : Items(transitions, num_transitions)) {
      function.transitions.push_back({move.from, move.value, move.to, cost(move.cost)});
    }
    return function;
  });
}

tb_error* tb_add_grammar(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                         const tb_terminal_rule* terminals, size_t num_terminals,
                         const tb_pair_rule* pairs, size_t num_pairs, int start, tb_cost weight) {
  return AddFromC(model, name, [&](auto cost) {
    Grammar function = {.scope = Vars(scope, arity), .start = start, .weight = cost(weight)};
    for (const tb_terminal_rule& rule : Items(terminals, num_terminals)) {
      function.terminals.push_back({rule.head, rule.value, cost(rule.cost)});
    }
    for (const tb_pair_rule& rule : Items(pairs, num_pairs)) {
      function.pairs.push_back({rule.head, rule.left, rule.right, cost(rule.cost)});
    }
    return function;
  });
}

tb_error* tb_add_extremum(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                          const tb_cost* costs, size_t num_costs, bool smallest) {
  return AddFromC(model, name, [&](auto cost) {
    Extremum function = {.scope = Vars(scope, arity), .smallest = smallest};
    std::span<const tb_cost> rest = Items(costs, num_costs);
    for (const Var x : function.scope) {
      const size_t size = Take(model->model.Values(x)).size();
      if (size > rest.size()) Refuse("there are fewer costs than values");
      std::vector<Cost>& row = function.costs.emplace_back();
      for (const tb_cost entry : rest.first(size)) row.push_back(cost(entry));
      rest = rest.subspan(size);
    }
    if (!rest.empty()) Refuse("there are more costs than values");
    return function;
  });
}

tb_error* tb_add_custom(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                        tb_cost_function cost, tb_minimum_function minimum, void* context) {
  return AddFromC(model, name, [&](auto read) {
    Custom function = {Vars(scope, arity)};
    if (cost != nullptr) {
      function.cost = [=](std::span<const Value> values) {
        return read(cost(context, values.data(), values.size()));
      };
    }
    if (minimum != nullptr) {
      function.minimum = [=, decimals = model->decimals](auto choices) {
        return MinimumFromC(minimum, context, decimals, choices);
      };
    }
    return function;
  });
}

tb_error* tb_add_clause(tb_model* model, const char* name, const tb_condition* conditions,
                        size_t num_conditions, tb_cost weight, const tb_condition* when) {
  return AddFromC(model, name, [&](auto cost) {
    return Clause{ConditionsFromC(conditions, num_conditions), cost(weight), IfGiven(when)};
  });
}

tb_error* tb_add_comparison(tb_model* model, const char* name, const tb_var* scope, size_t arity,
                            const int64_t* coefficients, int64_t low, int64_t high, bool outside,
                            const tb_condition* iff, tb_cost weight, const tb_condition* when) {
  return AddFromC(model, name, [&](auto cost) {
    return Comparison{Vars(scope, arity),
                      Copied(coefficients, coefficients == nullptr ? 0 : arity),
                      low,
                      high,
                      outside,
                      IfGiven(iff),
                      cost(weight),
                      IfGiven(when)};
  });
}

tb_error* tb_add_element(tb_model* model, const char* name, tb_operand index,
                         const tb_operand* entries, size_t num_entries, tb_operand result,
                         tb_cost weight, const tb_condition* when) {
  return AddFromC(model, name, [&](auto cost) {
    return Element{OperandFromC(index), OperandsFromC(entries, num_entries), OperandFromC(result),
                   cost(weight), IfGiven(when)};
  });
}

tb_error* tb_add_arithmetic(tb_model* model, const char* name, int operation,
                            const tb_operand* operands, size_t num_operands, tb_operand result,
                            tb_cost weight, const tb_condition* when) {
  return AddFromC(model, name, [&](auto cost) {
    return Arithmetic{Operation{operation}, OperandsFromC(operands, num_operands),
                      OperandFromC(result), cost(weight), IfGiven(when)};
  });
}

tb_error* tb_add_circuit(tb_model* model, const char* name, const tb_operand* successors,
                         size_t num_nodes, bool optional_nodes, tb_cost weight,
                         const tb_condition* when) {
  return AddFromC(model, name, [&](auto cost) {
    return Circuit{OperandsFromC(successors, num_nodes), optional_nodes, cost(weight),
                   IfGiven(when)};
  });
}

tb_error* tb_add_no_overlap(tb_model* model, const char* name, const tb_activity* activities,
                            size_t num_activities, bool strict, tb_cost weight,
                            const tb_condition* when) {
  return AddFromC(model, name, [&](auto cost) {
    return NoOverlap{ActivitiesFromC(activities, num_activities), strict, cost(weight),
                     IfGiven(when)};
  });
}

tb_error* tb_add_capacity(tb_model* model, const char* name, const tb_activity* activities,
                          size_t num_activities, tb_operand capacity, tb_cost weight,
                          const tb_condition* when) {
  return AddFromC(model, name, [&](auto cost) {
    return Capacity{ActivitiesFromC(activities, num_activities), OperandFromC(capacity),
                    cost(weight), IfGiven(when)};
  });
}

}  // extern "C"
}  // namespace trailbound::api
