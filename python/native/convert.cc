#include "python/native/convert.h"

#include <optional>

#include "api/model/origin.h"

namespace trailbound::python {
namespace {

// Empty if it does not fit.
std::optional<int64_t> FromLong(const py::handle& whole) {
  int overflow = 0;
  const int64_t value = PyLong_AsLongLongAndOverflow(whole.ptr(), &overflow);
  return overflow == 0 ? std::optional(value) : std::nullopt;
}

}  // namespace

py::handle Loaded(const char* module) {
  PyObject* const found = PyImport_AddModule(module);
  if (found == nullptr) throw py::error_already_set();
  return found;
}

py::object NumbersHelper(const char* name) { return Loaded("trailbound._numbers").attr(name); }

Cost ToCost(const py::handle& number, int decimals) {
  if (PyFloat_Check(number.ptr())) return PyFloat_AsDouble(number.ptr());
  if (PyLong_Check(number.ptr())) {
    if (const std::optional<int64_t> whole = FromLong(number)) return *whole;
  }
  if (PyNumber_Check(number.ptr()) == 0) {
    throw py::type_error(std::string(py::repr(number)) + " is not a cost");
  }
  return Cost::Parse(Invoke(NumbersHelper("cost_text"), number, decimals).cast<std::string>());
}

py::object FromCost(const Cost& cost) {
  if (const std::optional<int64_t> whole = cost.ToInteger()) return py::int_(*whole);
  if (cost.is_forbidden() || cost.decimals() > 0) return py::float_(cost.ToDouble());
  return py::int_(py::str(cost.ToString()));
}

int64_t ToInteger(const py::handle& number) {
  if (!PyLong_Check(number.ptr())) return ToInteger(Invoke(NumbersHelper("whole"), number));
  if (const std::optional<int64_t> whole = FromLong(number)) return *whole;
  throw Error(std::string(py::str(number)) + " is too large");
}

int ToInt(const py::handle& number) {
  const int64_t whole = ToInteger(number);
  if (whole != static_cast<int>(whole)) throw Error(std::to_string(whole) + " is too large");
  return static_cast<int>(whole);
}

Value ToValue(const py::handle& value) {
  return PyUnicode_Check(value.ptr()) ? Named(value.cast<std::string>()) : ToInteger(value);
}

Var ToVar(const py::handle& x) {
  // A host's every step comes here. The names are never freed, since the interpreter may go first.
  static const py::handle kIndex = PyUnicode_InternFromString("index");
  static const py::handle kOrigin = PyUnicode_InternFromString("_origin");
  const py::object index = py::getattr(x, kIndex, py::none());
  if (!PyLong_Check(index.ptr())) throw py::type_error(std::string(py::repr(x)) + " is not a Var");
  return api::Origin::Tagged(ToInt(index), py::getattr(x, kOrigin, py::int_(0)).cast<uint64_t>());
}

py::tuple FromVar(Var x) { return py::make_tuple(x.index(), api::Origin::Of(x)); }

int ToChoice(const py::handle& word, const char* what, const char* choices) {
  const py::list all = py::str(choices).attr("split")();
  for (size_t place = 0; place < all.size() && PyUnicode_Check(word.ptr()); ++place) {
    if (word.equal(all[place])) return static_cast<int>(place);
  }
  throw Error(std::string(what) + " is one of " + choices + ", not " + std::string(py::repr(word)));
}

Condition ToCondition(const py::handle& condition) {
  const bool is_listed = PyTuple_Check(condition.ptr()) || PyList_Check(condition.ptr());
  if (!is_listed && py::hasattr(condition, "_origin")) return {ToVar(condition)};
  if (!is_listed || py::len(condition) != 3) {
    throw py::type_error(std::string(py::repr(condition)) +
                         " is not a condition, such as (x, '>=', 3)");
  }
  const py::tuple items = ToItems(condition);
  return {ToVar(items[0]), Relation{ToChoice(items[1], "a relation", "== != >= <=")},
          ToValue(items[2])};
}

py::tuple ToItems(const py::handle& items) {
  if (!PyList_Check(items.ptr()) && !PyTuple_Check(items.ptr())) {
    return ToItems(Invoke(NumbersHelper("listed"), items));
  }
  return Checked([&] { return PySequence_Tuple(items.ptr()); });
}

}  // namespace trailbound::python
