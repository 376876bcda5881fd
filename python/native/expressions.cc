#include "python/native/expressions.h"

#include <string>

#include "api/errors.h"
#include "api/expressions/statements.h"
#include "api/model/names.h"
#include "python/native/convert.h"

namespace trailbound::python {
namespace {

// A tree is an int, the name of a value, (kVariable, index, origin, name) or (an Op, operands...),
// as _expressions.py makes them. Reading one runs no Python code. It is done once for each term, so
// it uses Python's C API alone, which costs little even unoptimised.
class PythonTrees final : public api::Trees {
 public:
  explicit PythonTrees(const api::ModelData& data) : data_(data) {}

  Top TopOf(const void* tree) const override {
    PyObject* const object = ObjectOf(tree);
    if (!PyTuple_Check(object)) return {{api::Op::kConstant, 0, Constant(object)}};
    const auto op = static_cast<api::Op>(PyLong_AsLong(PyTuple_GET_ITEM(object, 0)));
    if (op != api::Op::kVariable) {
      return {{op, static_cast<int32_t>(PyTuple_GET_SIZE(object) - 1)}, Py_REFCNT(object) > 1};
    }
    const auto index = static_cast<int>(PyLong_AsLong(PyTuple_GET_ITEM(object, 1)));
    const uint64_t origin = PyLong_AsUnsignedLong(PyTuple_GET_ITEM(object, 2));
    return {{op, 0, data_.IdOf(api::Origin::Tagged(index, origin))}};
  }

  const void* Operand(const void* tree, int i) const override {
    return PyTuple_GET_ITEM(ObjectOf(tree), i + 1);
  }

 private:
  static PyObject* ObjectOf(const void* tree) {
    return static_cast<PyObject*>(const_cast<void*>(tree));
  }

  Value Constant(PyObject* object) const {
    if (PyLong_Check(object)) {
      int overflow = 0;
      const Value number = PyLong_AsLongLongAndOverflow(object, &overflow);
      if (overflow != 0 || api::IsStandIn(number)) api::Refuse("a constant is beyond 2^60");
      return number;
    }
    if (!PyUnicode_Check(object)) {
      api::Refuse(std::string("a variable is compared with a ") + Py_TYPE(object)->tp_name +
                  " that is no integer");
    }
    const auto name = py::handle(object).cast<std::string>();
    if (!data_.value_names.contains(Named(name))) {
      api::Refuse("no variable of the model has a value '" + name + "'");
    }
    return Named(name);
  }

  const api::ModelData& data_;
};

std::string NameOf(PyObject* name) {
  if (!PyUnicode_Check(name) && !PyBytes_Check(name)) throw py::type_error("a name is not a str");
  return py::handle(name).cast<std::string>();
}

py::object StateTree(Model& model, PyObject* const* in) {
  const int decimals = PyLong_Check(in[2]) ? 0 : model.options().decimals;
  const api::Purpose purpose = {static_cast<api::Purpose::Role>(ToInt(in[1])),
                                ToCost(in[2], decimals), NameOf(in[3]), ToInt(in[4])};
  Take(api::State(model, purpose,
                  [in](const api::ModelData& data) { return PythonTrees(data).ProgramOf(in[0]); }));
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
    auto* const instance = reinterpret_cast<py::detail::instance*>(in[0]);
    return kCall(*instance->get_value_and_holder().value_ptr<Model>(), in + 1).release().ptr();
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
  BindDirect<StateTree>(module, "state");
  BindDirect<AddRange>(module, "add_range");
  module.def("value_of", [](const Model& model, py::handle tree, const py::list& values) {
    const auto data = api::Access::Share(model);
    return Take(api::Guard([&] {
      return api::ValueOf(*data, PythonTrees(*data).ProgramOf(tree.ptr()), [&](size_t x) {
        if (x >= values.size() || values[x].is_none()) {
          api::Refuse(data->Describe(static_cast<int>(x)) + " is given no value");
        }
        return ToValue(values[x]);
      });
    }));
  });
}

}  // namespace trailbound::python
