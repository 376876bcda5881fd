#include "python/native/expressions.h"

#include <memory>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "api/errors.h"
#include "api/expressions/statements.h"
#include "api/model/names.h"
#include "model/expressions/graph.h"
#include "python/native/convert.h"

namespace trailbound::python {
namespace {

template <typename Native>
Native& NativeOf(PyObject* object) {
  auto* const instance = reinterpret_cast<py::detail::instance*>(object);
  return *instance->get_value_and_holder().value_ptr<Native>();
}

Value WholeNumber(PyObject* object) {
  int overflow = 0;
  const Value number = PyLong_AsLongLongAndOverflow(object, &overflow);
  if (overflow != 0 || api::IsStandIn(number)) api::Refuse("a constant is beyond 2^60");
  return number;
}

// An array as the library holds it: of integers and names, or else of costs.
struct NativeArray {
  NativeArray(const py::tuple& items, const std::vector<int64_t>& shape) {
    PyObject** const first = PySequence_Fast_ITEMS(items.ptr());
    const std::span<PyObject*> all(first, items.size());
    std::vector<Value> values;
    values.reserve(all.size());
    for (PyObject* const item : all) {
      if (!PyLong_Check(item) && !PyUnicode_Check(item)) break;
      values.push_back(PyLong_Check(item) ? WholeNumber(item) : ToValue(item));
      if (PyUnicode_Check(item) && shape.size() > 1)
        names.insert(py::handle(item).cast<std::string>());
    }
    if (values.size() == all.size()) {
      numbers = std::make_shared<const api::Array>(
          api::Array{shape, internal::expr::ConstantArray::Of(std::move(values))});
    } else {
      costs = std::make_shared<const api::CostArray>(api::CostArray{
          shape, ToList(items, [](const py::handle& item) { return ToCost(item); })});
    }
  }

  std::shared_ptr<const api::Array> numbers;
  std::shared_ptr<const api::CostArray> costs;
  std::set<std::string> names;  // That the model must have.
};

// A tree is as _expressions.py makes it: an int, a float, a Decimal, the name of a value,
// (kVariable, index, origin, name), (kArray, Constants) or (an Op, operands...). It is read once
// for each term, so this uses Python's C API alone, which costs little even unoptimised.
//
// Each model has one of these, which holds the trees that it remembers.
class PythonTrees final : public api::Trees {
 public:
  Top TopOf(const void* tree, const api::ModelData& data, api::Draft& draft) const override {
    PyObject* const object = ObjectOf(tree);
    if (PyLong_Check(object)) return {{api::Op::kConstant, 0, WholeNumber(object)}};
    if (PyUnicode_Check(object))
      return {{api::Op::kConstant, 0, NameIn(data, py::handle(object).cast<std::string>())}};
    if (PyFloat_Check(object)) return {draft.StepFor(PyFloat_AS_DOUBLE(object))};
    if (!PyTuple_Check(object)) return {draft.StepFor(Cost::Parse(std::string(py::str(object))))};
    const auto op = static_cast<api::Op>(PyLong_AsLong(PyTuple_GET_ITEM(object, 0)));
    if (op == api::Op::kArray) {
      const py::object held = py::handle(PyTuple_GET_ITEM(object, 1)).attr("native");
      const NativeArray& array = NativeOf<NativeArray>(held.ptr());
      for (const std::string& name : array.names) NameIn(data, name);
      return {array.numbers ? draft.StepFor(array.numbers) : draft.StepFor(array.costs)};
    }
    if (op != api::Op::kVariable) {
      return {{op, static_cast<int32_t>(PyTuple_GET_SIZE(object) - 1)}, Py_REFCNT(object) > 1};
    }
    const auto index = static_cast<int>(PyLong_AsLong(PyTuple_GET_ITEM(object, 1)));
    const uint64_t origin = PyLong_AsUnsignedLong(PyTuple_GET_ITEM(object, 2));
    return {{op, 0, data.IdOf(api::Origin::Tagged(index, origin))}};
  }

  const void* Operand(const void* tree, int i) const override {
    return PyTuple_GET_ITEM(ObjectOf(tree), i + 1);
  }

  const api::KnownStep* Recall(const void* tree, const api::ModelData& /*data*/) const override {
    const auto found = known_.find(tree);
    return found == known_.end() ? nullptr : &found->second;
  }

  void Keep(const void* tree, const api::KnownStep& known, api::ModelData& /*data*/) override {
    const bool is_new = known_.insert_or_assign(tree, known).second;
    if (is_new) held_.push_back(py::reinterpret_borrow<py::object>(ObjectOf(tree)));
  }

  // Lets go of the trees that nothing else holds, once the model has grown by more than that costs.
  void Tidy(const Model& model) {
    if (held_.empty()) return;
    const size_t steps = api::Access::Share(model)->statements.program.steps.size();
    if (steps >= steps_when_tidied_ && steps < steps_when_tidied_ + held_.size()) return;
    steps_when_tidied_ = steps;
    for (size_t i = held_.size(); i-- > 0;) {  // Users first, since they hold their operands.
      if (Py_REFCNT(held_[i].ptr()) > 1) continue;
      known_.erase(held_[i].ptr());
      held_[i] = py::object();
    }
    std::erase_if(held_, [](const py::object& tree) { return !tree; });
  }

 private:
  static PyObject* ObjectOf(const void* tree) {
    return static_cast<PyObject*>(const_cast<void*>(tree));
  }

  static Value NameIn(const api::ModelData& data, const std::string& name) {
    if (!data.value_names.contains(Named(name))) {
      api::Refuse("no variable of the model has a value '" + name + "'");
    }
    return Named(name);
  }

  std::unordered_map<const void*, api::KnownStep> known_;
  std::vector<py::object> held_;
  size_t steps_when_tidied_ = 0;
};

std::string NameOf(PyObject* name) {
  if (!PyUnicode_Check(name) && !PyBytes_Check(name)) throw py::type_error("a name is not a str");
  return py::handle(name).cast<std::string>();
}

py::object StateTree(Model& model, PyObject* const* in) {
  const int decimals = PyLong_Check(in[3]) ? 0 : model.options().decimals;
  const api::Purpose purpose = {static_cast<api::Purpose::Role>(ToInt(in[2])),
                                ToCost(in[3], decimals), NameOf(in[4]), ToInt(in[5])};
  auto& trees = NativeOf<PythonTrees>(in[0]);
  trees.Tidy(model);
  Take(api::State(model, purpose, trees, in[1]));
  return py::none();
}

py::object AddRange(Model& model, PyObject* const* in) {
  const absl::StatusOr<Var> x =
      model.AddRangeVariable(NameOf(in[0]), ToInteger(in[1]), ToInteger(in[2]));
  if (!x.ok()) Take(x.status());
  return Checked([&] { return Py_BuildValue("ik", x->index(), api::Origin::Of(*x)); });
}

// For the calls that are made once for each variable or rule, where pybind11's own dispatch would
// take most of the time. The package alone makes them, with a native model first.
template <auto kCall>
PyObject* DirectCall(PyObject* error, PyObject* const* in, Py_ssize_t /*count*/) {
  try {
    return kCall(NativeOf<Model>(in[0]), in + 1).release().ptr();
  } catch (py::error_already_set& raised) {
    raised.restore();
  } catch (const py::builtin_exception& fault) {
    fault.set_error();
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& fault) {
    PyErr_SetString(error, fault.what());
  }
  return nullptr;
}

template <auto kCall>
void BindDirect(py::module_& module, const char* name) {
  static PyMethodDef definition = {
      name, reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(&DirectCall<kCall>)),
      METH_FASTCALL};
  const py::object error = module.attr("Error");
  module.attr(name) = Checked([&] { return PyCFunction_New(&definition, error.ptr()); });
}

}  // namespace

void BindExpressions(py::module_& module) {
  py::class_<PythonTrees>(module, "Trees").def(py::init());
  py::class_<NativeArray>(module, "Array")
      .def(py::init([](const py::tuple& items, const std::vector<int64_t>& shape) {
        return Take(api::Guard([&] { return NativeArray(items, shape); }));
      }));
  BindDirect<StateTree>(module, "state");
  BindDirect<AddRange>(module, "add_range");
  module.def("named_functions", [](const Model& model) {
    const auto data = api::Access::Share(model);
    py::dict names;
    for (int f = 0; f < std::ssize(data->problem.functions); ++f) {
      const std::string& name = data->problem.functions[f].name;
      if (!name.empty()) names[py::int_(data->numbers.NumberAt(f))] = FromText(name);
    }
    return names;
  });
  module.def("value_of", [](const Model& model, py::handle tree, const py::list& values) {
    const auto data = api::Access::Share(model);
    return Take(api::Guard([&] {
      return api::ValueOf(*data, PythonTrees(), tree.ptr(), [&](size_t x) {
        if (x >= values.size() || values[x].is_none()) {
          api::Refuse(data->Describe(static_cast<int>(x)) + " is given no value");
        }
        return ToValue(values[x]);
      });
    }));
  });
}

}  // namespace trailbound::python
