// trailbound._core: the library's calls, with plain arguments. The package around it has the types
// and the documentation.
#include <atomic>

#include "python/native/convert.h"
#include "trailbound/engine.h"
#include "trailbound/io.h"
#include "trailbound/solve.h"

namespace trailbound::python {
namespace {

using Values = std::vector<Value>;
using Stop = std::atomic<bool>;

struct StoppableOptions : Options {
  StoppableOptions() { cancel = stop.get(); }
  std::shared_ptr<Stop> stop = std::make_shared<Stop>(false);
};

// Python may keep a node for longer than it is valid.
struct NodeHandle {
  const Node& get() const {
    if (node == nullptr) throw Error("a node is valid only during the call that was given it");
    return *node;
  }
  const Node* node;
};

py::tuple FromProgress(const Progress& now) {
  return py::make_tuple(now.cost, now.bound, now.nodes, now.backtracks, now.seconds);
}

std::function<void(const Progress&)> ProgressCallback(const py::handle& function) {
  return [callback = Callback(function)](const Progress& now) {
    callback.With([&](const py::handle& call) { call(FromProgress(now)); });
  };
}

std::optional<Literal> Branch(const py::handle& rule, const Node& node) {
  const py::object handle = py::cast(NodeHandle{&node});
  const auto expire = [](NodeHandle* held) { held->node = nullptr; };
  const std::unique_ptr<NodeHandle, decltype(expire)> lease(handle.cast<NodeHandle*>(), expire);
  const py::object choice = rule(handle);
  if (choice.is_none()) return std::nullopt;
  if (!py::isinstance<py::tuple>(choice) || py::len(choice) != 2) {
    throw Error("a branching rule returns (variable, value), or None");
  }
  const auto [x, value] = choice.cast<std::pair<Var, Value>>();
  return Literal{x, value};
}

auto Searching(decltype(&Solve) search) {
  return [search](const Model& model, const StoppableOptions& options) {
    const Result end = WithoutGil([&] { return search(model, options); });
    return py::make_tuple(ToString(end.outcome),
                          end.solution ? py::cast(end.solution->values) : py::none(),
                          end.solution ? FromCost(end.solution->cost) : py::none(), end.bound,
                          end.nodes, end.backtracks, end.seconds);
  };
}

// A method that returns a status, as one that raises.
template <typename Class, typename Return, typename... Arguments>
auto Raising(Return (Class::*method)(Arguments...)) {
  return [method](Class& self, Arguments... in) { return Take((self.*method)(std::move(in)...)); };
}

template <typename Class, typename Return, typename... Arguments>
auto Raising(Return (Class::*method)(Arguments...) const) {
  return [method](const Class& self, Arguments... in) { return Take((self.*method)(in...)); };
}

void BindModel(py::module_& module) {
  py::class_<Model>(module, "Model")
      .def(py::init([](const std::string& name, bool maximize, int decimals) {
        return Take(Model::Create({name, maximize, decimals}));
      }))
      .def("copy", [](const Model& model) { return model; })
      .def("write",
           [](const Model& model, const std::string& path, bool drop_names) {
             WithoutGil([&, snapshot = model] { return WriteModel(snapshot, path, {drop_names}); });
           })
      .def("read_solution", [](const Model& model,
                               const std::string& path) { return Take(ReadSolution(model, path)); })
      .def("write_solution",
           [](const Model& model, const Values& values, const std::string& path) {
             Take(WriteSolution(model, values, path));
           })
      .def("add_variable", Raising(&Model::AddVariable))
      .def("add_enum_variable", Raising(&Model::AddEnumVariable))
      .def("add",
           [](Model& model, const py::handle& function, const std::string& name) {
             Take(model.Add(ToFunction(model, function), name));
           })
      .def("options",
           [](const Model& model) {
             const ModelOptions options = model.options();
             return py::make_tuple(options.name, options.maximize, options.decimals);
           })
      .def("num_variables", &Model::num_variables)
      .def("num_functions", &Model::num_functions)
      .def("find_variable", Raising(&Model::FindVariable))
      .def("name", Raising(&Model::Name))
      .def("values", Raising(&Model::Values))
      .def("value_name", Raising(&Model::ValueName))
      .def("function",
           [](const Model& model, int index) {
             const FunctionInfo info = Take(model.Function(index));
             return py::make_tuple(info.name, info.kind, info.scope);
           })
      .def("evaluate", [](const Model& model, const Values& values) {
        const Evaluation costs = Take(model.Evaluate(values));
        return py::make_tuple(costs.total, costs.by_function, costs.constant);
      });
  module.def("read", [](const std::string& path, const std::string& format) {
    return WithoutGil([&] { return ReadModel(path, format); });
  });
  module.def("parse", [](const std::string& text, const std::string& format) {
    return WithoutGil([&] { return ParseModel(text, format); });
  });
}

void BindOptions(py::module_& module) {
  using Self = StoppableOptions;
  py::class_<Stop, std::shared_ptr<Stop>>(module, "Stop").def("set", [](Stop& stop) {
    stop = true;
  });
  py::class_<NodeHandle>(module, "Node")
      .def("bound", [](const NodeHandle& node) { return node.get().Bound(); })
      .def("domain", [](const NodeHandle& node, Var x) { return Take(node.get().Domain(x)); })
      .def("unary_cost", [](const NodeHandle& node, Var x, Value value) {
        return Take(node.get().UnaryCost(x, value));
      });
  py::class_<Self>(module, "Options")
      .def(py::init())
      .def("stop", [](Self& self) { return self.stop; })
      .def("set", [](Self& self, const std::string& name,
                     const std::string& value) { Take(SetOption(self, name, value)); })
      .def("start", [](Self& self, const Values& values) { self.start = values; })
      .def("upper_bound", [](Self& self, const Cost& bound) { self.upper_bound = bound; })
      .def("on_bound", [](Self& self, const py::handle& f) { self.on_bound = ProgressCallback(f); })
      .def("on_tick", [](Self& self, const py::handle& f) { self.on_tick = ProgressCallback(f); })
      .def("on_solution",
           [](Self& self, const py::handle& f) {
             self.on_solution = [callback = Callback(f)](const Solution& found,
                                                         const Progress& now) {
               callback.With([&](const py::handle& call) {
                 call(found.values, found.cost, FromProgress(now));
               });
             };
           })
      .def("on_note",
           [](Self& self, const py::handle& f) {
             self.on_note = [callback = Callback(f)](std::string_view note) {
               callback.With([&](const py::handle& call) { call(note); });
             };
           })
      .def("branch", [](Self& self, const py::handle& f) {
        self.branch = [callback = Callback(f)](const Node& node) {
          return callback.With([&](const py::handle& rule) { return Branch(rule, node); });
        };
      });
}

void BindEngine(py::module_& module) {
  py::class_<Engine>(module, "Engine")
      .def(py::init([](const Model& model, const StoppableOptions& options) {
        return WithoutGil([&] { return Engine::Create(model, options); });
      }))
      .def("level", &Engine::level)
      .def("push", [](Engine& engine) { WithoutGil([&] { return engine.Push(); }); })
      .def("pop", Raising(&Engine::Pop))
      .def("remove", Raising(&Engine::Remove))
      .def("restrict",
           [](Engine& engine, Var x, const Values& values) { Take(engine.Restrict(x, values)); })
      .def("set_upper_bound", Raising(&Engine::SetUpperBound))
      .def("propagate",
           [](Engine& engine) { return WithoutGil([&] { return engine.Propagate(); }); })
      .def("set_domains",
           [](Engine& engine, const std::vector<Values>& domains, const Cost& bound) {
             return WithoutGil([&] { return engine.SetDomains(domains, bound); });
           })
      .def("bound", Raising(&Engine::Bound))
      .def("domain", Raising(&Engine::Domain))
      .def("unary_cost", Raising(&Engine::UnaryCost))
      .def("removed", [](const Engine& engine) {
        py::list removed;
        for (const auto& [x, value] : Take(engine.Removed()))
          removed.append(py::make_tuple(x, value));
        return removed;
      });
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  const py::handle error = py::register_exception<Error>(module, "Error", PyExc_ValueError);
  error.attr("__module__") = "trailbound";
  error.attr("__doc__") = "Misuse, or a fault in a file. The message names the cause.";
  BindModel(module);
  BindOptions(module);
  BindEngine(module);
  module.def("version", Version);
  module.def("solve", Searching(Solve));
  module.def("enumerate", Searching(Enumerate));
  module.def("root_bound", Searching(RootBound));
  module.def("find_conflict", [](const Model& model, const StoppableOptions& options) {
    return WithoutGil([&] { return FindConflict(model, options); });
  });
}

}  // namespace trailbound::python
