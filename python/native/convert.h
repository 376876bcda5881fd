// Between Python's objects and the library's: costs, variables, statuses and callbacks.
#ifndef TRAILBOUND_PYTHON_NATIVE_CONVERT_H_
#define TRAILBOUND_PYTHON_NATIVE_CONVERT_H_

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <stdexcept>

#include "trailbound/model.h"

namespace trailbound::python {

namespace py = pybind11;

// Becomes trailbound.Error.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Throws the Python exception for a status that is not OK. The caller holds the GIL.
inline void Take(const absl::Status& status) {
  if (status.ok()) return;
  const std::string cause(status.message());
  if (absl::IsResourceExhausted(status)) PyErr_SetString(PyExc_MemoryError, cause.c_str());
  if (absl::IsDeadlineExceeded(status)) PyErr_SetString(PyExc_TimeoutError, cause.c_str());
  if (PyErr_Occurred() != nullptr) throw py::error_already_set();  // Or a Callback's own.
  throw Error(cause);
}

template <typename T>
T Take(absl::StatusOr<T> result) {
  Take(result.status());
  return *std::move(result);
}

// Takes the status of a call that lets other threads run.
template <typename Call>
auto WithoutGil(Call call) {
  return Take([&] {
    const py::gil_scoped_release released;
    return call();
  }());
}

// A Python function that the library may copy, call and drop without holding the GIL.
class Callback {
 public:
  explicit Callback(const py::handle& function)
      : function_(function.inc_ref().ptr(), [](PyObject* held) {
          const py::gil_scoped_acquire gil;
          Py_DECREF(held);
        }) {
    if (PyCallable_Check(function.ptr()) == 0) throw py::type_error("a callback is not callable");
  }

  // Runs use(function) under the GIL. An exception is left pending on this thread, for Take.
  template <typename Use>
  auto With(Use use) const {
    const py::gil_scoped_acquire gil;
    try {
      return use(py::handle(function_.get()));
    } catch (py::error_already_set& error) {
      const std::string cause = error.what();
      error.restore();
      throw Error(cause);
    }
  }

 private:
  std::shared_ptr<PyObject> function_;
};

// Both throw a TypeError for an object of another kind.
Cost ToCost(const py::handle& number);
CostFunction ToFunction(const Model& model, const py::handle& function);

py::object FromCost(const Cost& cost);

}  // namespace trailbound::python

namespace pybind11::detail {

template <>
struct type_caster<trailbound::Cost> {
  PYBIND11_TYPE_CASTER(trailbound::Cost, const_name("Cost"));

  bool load(handle source, bool) {
    value = trailbound::python::ToCost(source);
    return true;
  }
  static handle cast(const trailbound::Cost& cost, return_value_policy, handle) {
    return trailbound::python::FromCost(cost).release();
  }
};

// A variable comes in as a trailbound.Var, and goes out as its index.
template <>
struct type_caster<trailbound::Var> {
  PYBIND11_TYPE_CASTER(trailbound::Var, const_name("Var"));

  bool load(handle source, bool) {
    const object index = getattr(source, "index", none());
    if (!isinstance<int_>(index)) throw type_error(std::string(repr(source)) + " is not a Var");
    value = trailbound::Var(index.cast<int>());
    return true;
  }
  static handle cast(trailbound::Var x, return_value_policy, handle) {
    return int_(x.index()).release();
  }
};

}  // namespace pybind11::detail

#endif  // TRAILBOUND_PYTHON_NATIVE_CONVERT_H_
