#include "python/native/engine.h"

#include <algorithm>
#include <limits>
#include <vector>

#include "python/native/functions.h"
#include "python/native/solving.h"
#include "trailbound/engine.h"

namespace trailbound::python {
namespace {

py::list FromConditions(const std::vector<Condition>& conditions) {
  constexpr const char* kSigns[] = {"==", "!=", ">=", "<="};
  py::list list;
  for (const auto& [x, relation, value] : conditions) {
    list.append(py::make_tuple(x.index(), kSigns[static_cast<int>(relation)], value));
  }
  return list;
}

Effort ToEffort(bool minimal) { return minimal ? Effort::kMinimal : Effort::kQuick; }

template <typename Number>
py::bytearray ToBytes(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

// A row for each variable, with read(variable, value) for each of its values and then `padding`.
// Returns the numbers and the width.
template <typename Read>
py::tuple ReadRows(const Model& model, double padding, Read read) {
  std::vector<std::vector<Value>> values;
  size_t width = 0;
  for (int x = 0; x < model.num_variables(); ++x) {
    width = std::max(width, values.emplace_back(Take(model.Values(Var(x)))).size());
  }
  std::vector<double> rows(values.size() * width, padding);
  for (int x = 0; x < model.num_variables(); ++x) {
    for (size_t k = 0; k < values[x].size(); ++k) rows[x * width + k] = read(Var(x), values[x][k]);
  }
  return py::make_tuple(ToBytes(rows), width);
}

void BindChanges(py::class_<Engine>& engine_class) {
  engine_class.def("push", [](Engine& engine) { WithoutGil([&] { return engine.Push(); }); })
      .def("pop", Raising(&Engine::Pop))
      .def("assign",
           [](Engine& engine, Var x, Any value) { Take(engine.Assign(x, ToValue(value))); })
      .def("remove",
           [](Engine& engine, Var x, Any value) { Take(engine.Remove(x, ToValue(value))); })
      .def("restrict",
           [](Engine& engine, Var x, Any values) { Take(engine.Restrict(x, ToValues(values))); })
      .def("set_bounds",
           [](Engine& engine, Var x, Any low, Any high) {
             Take(engine.SetBounds(x, low.is_none() ? kNoLow : ToValue(low),
                                   high.is_none() ? kNoHigh : ToValue(high)));
           })
      .def("set_upper_bound", Raising(&Engine::SetUpperBound))
      .def("add_costs",
           [](Engine& engine, Any variables, Any rows, int decimals) {
             std::vector<Table> tables = ToList(rows, [&](Any row) {
               return Table{.costs = ToList(row, [&](Any cost) { return ToCost(cost, decimals); })};
             });
             const std::vector<Var> scope = ToList(variables, ToVar);
             if (scope.size() != tables.size())
               throw Error("give one row of costs for each variable");
             for (size_t i = 0; i < scope.size(); ++i) tables[i].scope = {scope[i]};
             Take(engine.AddCosts(tables));
           })
      .def("add", [](Engine& engine, const Model& model,
                     Any function) { Take(engine.Add(ToFunction(model, function))); })
      .def("propagate",
           [](Engine& engine) { return WithoutGil([&] { return engine.Propagate(); }); })
      .def("set_domains",
           [](Engine& engine, Any given, const Cost& bound) {
             const std::vector<std::vector<Value>> domains = ToList(given, ToValues);
             return WithoutGil([&] { return engine.SetDomains(domains, bound); });
           })
      .def("solve", [](Engine& engine, const StoppableOptions& options) {
        return FromResult(WithoutGil([&] { return engine.Solve(options); }));
      });
}

void BindReads(py::class_<Engine>& engine_class) {
  engine_class.def("level", &Engine::level)
      .def("interrupted", &Engine::interrupted)
      .def("bound", Raising(&Engine::Bound))
      .def("domain", Raising(&Engine::Domain))
      .def("bounds",
           [](const Engine& engine, Var x) { return FromInterval(Take(engine.Bounds(x))); })
      .def("unary_cost", [](const Engine& engine, Var x,
                            Any value) { return Take(engine.UnaryCost(x, ToValue(value))); })
      .def("support", Raising(&Engine::Support))
      .def("statistics",
           [](const Engine& engine) { return FromStatistics(Take(engine.Statistics())); })
      .def("removed",
           [](const Engine& engine) {
             py::list removed;
             for (const auto& [x, value] : Take(engine.Removed()))
               removed.append(py::make_tuple(x.index(), value));
             return removed;
           })
      .def("unary_costs",
           [](const Engine& engine, const Model& model) {
             return ReadRows(
                 model, std::numeric_limits<double>::infinity(),
                 [&](Var x, Value value) { return Take(engine.UnaryCost(x, value)).ToDouble(); });
           })
      .def("lp_values",
           [](const Engine& engine, const Model& model) {
             return ReadRows(model, 0,
                             [&](Var x, Value value) { return Take(engine.LpValue(x, value)); });
           })
      .def("supports", [](const Engine& engine, int count) {
        std::vector<Value> values(count);
        for (int x = 0; x < count; ++x) values[x] = Take(engine.Support(Var(x)));
        return ToBytes(values);
      });
}

void BindReasons(py::class_<Engine>& engine_class) {
  const auto explaining = [](decltype(&Engine::ExplainBound) explain) {
    return [explain](Engine& engine, bool minimal) {
      return FromConditions(WithoutGil([&] { return (engine.*explain)(ToEffort(minimal)); }));
    };
  };
  engine_class
      .def("explain",
           [](Engine& engine, Any given, bool minimal) {
             const Condition fact = ToCondition(given);
             return FromConditions(
                 WithoutGil([&] { return engine.Explain(fact, ToEffort(minimal)); }));
           })
      .def("explain_bound", explaining(&Engine::ExplainBound))
      .def("explain_failure", explaining(&Engine::ExplainFailure));
}

}  // namespace

void BindEngine(py::module_& module) {
  py::class_<Engine> engine_class(module, "Engine");
  engine_class
      .def(py::init([](const Model& model, const StoppableOptions& options) {
        return WithoutGil([&] { return Engine::Create(model, options); });
      }))
      .def("copy", [](const Engine& engine) { return WithoutGil([&] { return engine.Copy(); }); });
  BindChanges(engine_class);
  BindReads(engine_class);
  BindReasons(engine_class);
}

}  // namespace trailbound::python
