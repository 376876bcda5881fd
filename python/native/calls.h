// Calls from Python into the library and back: the GIL, statuses and exceptions.
//
// Once the interpreter is exiting, a daemon thread that asks for the GIL is ended by unwinding its
// stack, which aborts the process at the first destructor or catch-all on the way. So wherever we
// wait for the GIL or run Python code, we catch that unwinding and let the thread sleep instead.
#ifndef TRAILBOUND_PYTHON_NATIVE_CALLS_H_
#define TRAILBOUND_PYTHON_NATIVE_CALLS_H_

#include <cxxabi.h>
#include <pybind11/pybind11.h>

#include <memory>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace trailbound::python {

namespace py = pybind11;

// Becomes trailbound.Error.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

[[noreturn]] void SleepForever();

// For a call of Python's C API that may wait for the GIL.
template <typename Call>
auto OrSleepAtExit(Call call) {
  try {
    return call();
  } catch (abi::__forced_unwind&) {
    SleepForever();
  }
}

// The same, for one that returns a new reference, or null with an exception set.
template <typename Call>
py::object Checked(Call call) {
  PyObject* const result = OrSleepAtExit(call);
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

template <typename... Arguments>
py::object Invoke(const py::handle& function, const Arguments&... arguments) {
  const py::tuple tuple = py::make_tuple(arguments...);
  return Checked([&] { return PyObject_CallObject(function.ptr(), tuple.ptr()); });
}

// A file's names and paths need not be UTF-8. Other bytes come out as escapes.
py::str FromText(std::string_view text);

// Throws the Python exception for a status that is not OK. The caller holds the GIL.
void Take(const absl::Status& status);

template <typename T>
T Take(absl::StatusOr<T> result) {
  Take(result.status());
  return *std::move(result);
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

// Takes the status of a call that lets other threads run.
template <typename Call>
auto WithoutGil(Call call) {
  return Take([&] {
    const auto restore = [](PyThreadState* state) {
      OrSleepAtExit([&] { PyEval_RestoreThread(state); });
    };
    const std::unique_ptr<PyThreadState, decltype(restore)> released(PyEval_SaveThread(), restore);
    return call();
  }());
}

// Holds the GIL, on any thread.
class Gil {
 public:
  Gil();
  Gil(const Gil&) = delete;
  ~Gil();

 private:
  PyGILState_STATE state_;
};

// A Python function that the library may copy, call and drop without holding the GIL.
class Callback {
 public:
  explicit Callback(const py::handle& function);

  // Runs use(function) under the GIL. An exception travels inside the library's status, so that
  // Take() raises it again on whichever thread made the call.
  template <typename Use>
  auto With(Use use) const {
    const Gil gil;
    try {
      return use(py::handle(function_.get()));
    } catch (const py::error_already_set& error) {
      Forward(error);
    }
  }

 private:
  [[noreturn]] static void Forward(const py::error_already_set& error);

  std::shared_ptr<PyObject> function_;
};

}  // namespace trailbound::python

#endif  // TRAILBOUND_PYTHON_NATIVE_CALLS_H_
