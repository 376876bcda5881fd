// trailbound._core: the library's calls, with plain arguments. The package around it has the types
// and the documentation.
#include <map>

#include "api/errors.h"
#include "api/model/model_data.h"
#include "api/model/snapshot.h"
#include "model/limits.h"
#include "python/native/convert.h"
#include "python/native/cpsat.h"
#include "python/native/engine.h"
#include "python/native/expressions.h"
#include "python/native/functions.h"
#include "python/native/host.h"
#include "python/native/solving.h"
#include "trailbound/io.h"
#include "trailbound/solutions.h"
#include "trailbound/solve.h"

namespace trailbound::python {
namespace {

// Python may keep a node for longer than it is valid.
struct NodeHandle {
  const Node& get() const {
    if (node == nullptr) throw Error("a node is valid only during the call that was given it");
    return *node;
  }
  const Node* node;
};

std::function<void(const Progress&)> ProgressCallback(const py::handle& function) {
  return [callback = Callback(function)](const Progress& now) {
    callback.With([&](const py::handle& call) { Invoke(call, FromProgress(now)); });
  };
}

std::optional<Literal> Branch(const py::handle& rule, const Node& node) {
  const py::object handle = py::cast(NodeHandle{&node});
  const auto expire = [](NodeHandle* held) { held->node = nullptr; };
  const std::unique_ptr<NodeHandle, decltype(expire)> lease(handle.cast<NodeHandle*>(), expire);
  const py::object choice = Invoke(rule, handle);
  if (choice.is_none()) return std::nullopt;
  if (!py::isinstance<py::tuple>(choice) || py::len(choice) != 2) {
    throw Error("a branching rule returns (variable, value), or None");
  }
  return Literal{ToVar(choice[py::int_(0)]), ToValue(choice[py::int_(1)])};
}

auto Searching(decltype(&Solve) search) {
  return [search](const Model& model, const StoppableOptions& options) {
    return FromResult(WithoutGil([&] { return search(model, options); }));
  };
}

// Returns the model and the warnings.
template <typename Read>
auto Reading(Read read) {
  return [read](const std::string& source, const std::string& format, const std::string& evidence) {
    Texts warnings;
    const Model model = WithoutGil([&] {
      return read(source, format, ReadOptions{.evidence = evidence, .warnings = &warnings});
    });
    return py::make_tuple(model, FromTexts(warnings));
  };
}

void BindModel(py::module_& module) {
  py::class_<Model>(module, "Model")
      .def(py::init([](const std::string& name, bool maximize, Any decimals, bool round) {
        return Take(Model::Create({name, maximize, ToInt(decimals), round}));
      }))
      .def("copy", [](const Model& model) { return model; })
      .def("snapshot",
           [](const Model& model) {
             return py::bytes(Take(api::Guard([&] { return api::TakeSnapshot(model); })));
           })
      .def("write",
           [](const Model& model, const std::string& path, bool drop_names) {
             WithoutGil([&, snapshot = model] { return WriteModel(snapshot, path, {drop_names}); });
           })
      .def("read_solution", [](const Model& model,
                               const std::string& path) { return Take(ReadSolution(model, path)); })
      .def("write_solution",
           [](const Model& model, Any values, const std::string& path) {
             Take(WriteSolution(model, ToValues(values), path));
           })
      .def("add_variable",
           [](Model& model, const std::string& name, Any values) {
             return Take(model.AddVariable(name, ToList(values, ToInteger)));
           })
      .def("add_enum_variable", Raising(&Model::AddEnumVariable))
      .def("add",
           [](Model& model, Any function, const std::string& name) {
             const CostFunction converted = ToFunction(model, function);
             const size_t known = model.warnings().size();
             Take(model.Add(converted, name));
             return FromTexts(model.warnings(), known);
           })
      .def("options",
           [](const Model& model) {
             const ModelOptions options = model.options();
             return py::make_tuple(FromText(options.name), options.maximize, options.decimals,
                                   options.round);
           })
      .def("remove", Raising(&Model::Remove))
      .def("rounding_error", &Model::rounding_error)
      .def("num_variables", &Model::num_variables)
      .def("num_functions", &Model::num_functions)
      .def("variables",
           [](const Model& model, size_t first) {
             const auto data = api::Access::Share(model);
             py::list names;
             py::list origins;
             for (size_t x = first; x < data->origins.size(); ++x) {
               names.append(FromText(data->problem.variables[x].name));
               origins.append(data->origins[x]);
             }
             return py::make_tuple(names, origins);
           })
      .def("find_variable", Raising(&Model::FindVariable))
      .def("name", Raising(&Model::Name))
      .def("values", Raising(&Model::Values))
      .def("bounds", [](const Model& model, Var x) { return FromInterval(Take(model.Bounds(x))); })
      .def("value_name",
           [](const Model& model, Var x, Any value) {
             return FromText(Take(model.ValueName(x, ToValue(value))));
           })
      .def("function",
           [](const Model& model, int index) {
             const FunctionInfo info = Take(model.Function(index));
             return py::make_tuple(FromText(info.name), info.kind, info.scope);
           })
      .def("evaluate", [](const Model& model, Any values) {
        const Evaluation costs = Take(model.Evaluate(ToValues(values)));
        return py::make_tuple(costs.total, costs.by_function, costs.constant);
      });
  module.def("read", Reading([](const auto&... in) { return ReadModel(in...); }));
  module.def("parse", Reading([](const auto&... in) { return ParseModel(in...); }));
  module.def("restore", [](const std::string& snapshot, const py::dict& customs, int decimals) {
    std::map<int, Custom> code;
    for (const auto& [f, custom] : customs) code[ToInt(f)] = ToCustom(custom, decimals);
    return Take(
        api::Guard([&] { return api::RestoreSnapshot(snapshot, [&](int f) { return code[f]; }); }));
  });
  module.def("serves", api::Origin::Serves);
}

void BindOptions(py::module_& module) {
  using Self = StoppableOptions;
  py::class_<Stop, std::shared_ptr<Stop>>(module, "Stop")
      .def("set", [](Stop& stop) { stop = true; })
      .def("clear", [](Stop& stop) { stop = false; });
  py::class_<Core>(module, "Core").def("__call__", [](const Core& core) {
    return WithoutGil([&] { return absl::StatusOr<std::vector<int>>(core.places()); });
  });
  py::class_<NodeHandle>(module, "Node")
      .def("bound", [](const NodeHandle& node) { return node.get().Bound(); })
      .def("domain", [](const NodeHandle& node, Var x) { return Take(node.get().Domain(x)); })
      .def("unary_cost", [](const NodeHandle& node, Var x, Any value) {
        return Take(node.get().UnaryCost(x, ToValue(value)));
      });
  py::class_<Self>(module, "Options")
      .def(py::init())
      .def("stop", [](Self& self) { return self.stop; })
      .def("set", [](Self& self, const std::string& name,
                     const std::string& value) { Take(SetOption(self, name, value)); })
      .def("start", [](Self& self, Any values) { self.start = ToValues(values); })
      .def("start_with",
           [](Self& self, Var x, Any value) {
             self.partial_start.push_back({x, ToValue(value)});
           })
      .def("assume", [](Self& self, Any all) { self.assumptions = ToList(all, ToCondition); })
      .def("dac_order", [](Self& self, Any order) { self.dac_order = ToList(order, ToVar); })
      .def("upper_bound",
           [](Self& self, Any bound, int decimals) { self.upper_bound = ToCost(bound, decimals); })
      .def("on_bound", [](Self& self, const py::handle& f) { self.on_bound = ProgressCallback(f); })
      .def("on_tick", [](Self& self, const py::handle& f) { self.on_tick = ProgressCallback(f); })
      .def("on_solution",
           [](Self& self, const py::handle& f) {
             self.on_solution = [callback = Callback(f)](const Solution& found,
                                                         const Progress& now) {
               callback.With([&](const py::handle& call) {
                 Invoke(call, found.values, found.cost, FromProgress(now));
               });
             };
           })
      .def("on_note",
           [](Self& self, const py::handle& f) {
             self.on_note = [callback = Callback(f)](std::string_view note) {
               callback.With([&](const py::handle& call) { Invoke(call, FromText(note)); });
             };
           })
      .def("watch_signals", &Self::WatchSignals)
      .def("raise_signal", &Self::RaiseSignal)
      .def("offer", [](Self& self, Any f) { self.offer = ToOffer(f); })
      .def("neighbourhood", [](Self& self, Any f) { self.neighbourhood = ToNeighbourhood(f); })
      .def("check", [](Self& self, Any f) { self.check = ToCheck(f); })
      .def("branch", [](Self& self, const py::handle& f) {
        self.branch = [callback = Callback(f)](const Node& node) {
          return callback.With([&](const py::handle& rule) { return Branch(rule, node); });
        };
      });
}

void BindSolutions(py::module_& module) {
  const auto variety = [](Any over, Any distance) {
    return Variety{over.is_none() ? std::nullopt : std::optional(ToList(over, ToVar)),
                   ToInt(distance)};
  };
  module.def("best_solutions", [variety](const Model& model, const StoppableOptions& options,
                                         Any count, Any over, Any distance) {
    py::list results;
    for (Result& end : WithoutGil([&, most = ToInt(count), wanted = variety(over, distance)] {
           return BestSolutions(model, most, wanted, options);
         })) {
      results.append(FromResult(std::move(end)));
    }
    return results;
  });
  module.def("pareto_front", [](const Model& model, const StoppableOptions& options,
                                const std::string& first, const std::string& second) {
    py::list results;
    for (Result& end : WithoutGil([&] { return ParetoFront(model, first, second, options); })) {
      results.append(FromResult(std::move(end)));
    }
    return results;
  });
  py::class_<SolutionIterator>(module, "SolutionIterator")
      .def(py::init(
          [variety](const Model& model, const StoppableOptions& options, Any over, Any distance) {
            return Take(SolutionIterator::Create(model, variety(over, distance), options));
          }))
      .def("complete", &SolutionIterator::complete)
      .def("take", [](SolutionIterator& iterator) {
        py::list batch;
        for (auto next = WithoutGil([&] { return iterator.Next(); }); next;
             next = iterator.num_ready() > 0 ? Take(iterator.Next()) : std::nullopt) {
          batch.append(py::make_tuple(next->values, next->cost));
        }
        return batch;
      });
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  const py::handle error = py::register_exception<Error>(module, "Error", PyExc_ValueError);
  error.attr("__module__") = "trailbound";
  error.attr("__doc__") = "Misuse, or a fault in a file. The message names the cause.";
  BindModel(module);
  BindOptions(module);
  BindExpressions(module);
  BindCpSat(module);
  BindSolutions(module);
  BindEngine(module);
  BindPropagation(module);
  module.attr("MAX_DOMAIN_SIZE") = internal::kMaxDomainSize;
  module.attr("MAX_EXPANSION") = internal::kMaxExpansion;
  module.attr("MAX_TABLE_SIZE") = internal::kMaxTableSize;
  module.def("version", Version);
  module.def("parameters", [] {
    py::list rows;
    for (const auto& [name, default_value, low, high, help] : ListParameters()) {
      rows.append(py::make_tuple(name, default_value, low, high, help));
    }
    return rows;
  });
  module.def("solve", Searching(Solve));
  module.def("enumerate", Searching(Enumerate));
  module.def("root_bound", Searching(RootBound));
  module.def("find_conflict", [](const Model& model, const StoppableOptions& options) {
    return WithoutGil([&] { return FindConflict(model, options); });
  });
  module.def("report_rules", [](const Model& model, const StoppableOptions& options) {
    py::list rules;
    for (const RuleReport& rule : WithoutGil([&] { return ReportRules(model, options); })) {
      py::dict parts;
      for (const auto& [kind, count, size] : rule.parts)
        parts[kind.c_str()] = py::make_tuple(count, size);
      rules.append(py::make_tuple(FromText(rule.name), rule.stated, rule.helpers, parts));
    }
    return rules;
  });
}

}  // namespace trailbound::python
