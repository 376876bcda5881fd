#include "python/native/convert.h"

namespace trailbound::python {
namespace {

template <typename Integer = int64_t>
Integer ToInteger(const py::handle& number) {
  const auto whole = py::reinterpret_steal<py::object>(PyNumber_Index(number.ptr()));
  const int64_t value = whole ? PyLong_AsLongLong(whole.ptr()) : -1;
  if (value == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  if (value != static_cast<Integer>(value)) throw Error(std::to_string(value) + " is too large");
  return static_cast<Integer>(value);
}

Var ToVar(const py::handle& x) { return x.cast<Var>(); }

template <typename Read>
auto ToList(const py::handle& items, Read read) {
  std::vector<decltype(read(items))> list;
  for (const py::handle item : items) list.push_back(read(item));
  return list;
}

// A tuple of `size` items, and perhaps a penalty after them.
class Record {
 public:
  Record(const py::handle& items, size_t size, bool may_cost = false)
      : items_(py::reinterpret_borrow<py::object>(items)), size_(size) {
    if (items_.size() != size && !(may_cost && items_.size() == size + 1)) {
      throw Error(std::string(py::repr(items)) + " should have " + std::to_string(size) + " items");
    }
  }

  py::object operator[](size_t i) const { return items_[i]; }
  Cost cost() const { return items_.size() > size_ ? ToCost(items_[size_]) : Cost(); }

 private:
  py::tuple items_;
  size_t size_;
};

// The fields of one of the dataclasses in _functions.py.
class Fields {
 public:
  explicit Fields(const py::handle& object) : object_(object) {}

  py::object operator[](const char* name) const { return object_.attr(name); }
  std::vector<Var> vars(const char* name = "scope") const { return ToList((*this)[name], ToVar); }
  std::vector<int64_t> integers(const char* name) const {
    return ToList((*this)[name], ToInteger<>);
  }
  bool flag(const char* name) const { return py::bool_((*this)[name]); }
  Cost weight() const { return ToCost((*this)["weight"]); }
  int64_t low() const { return End("low", kNoLow); }
  int64_t high() const { return End("high", kNoHigh); }
  int window() const { return ToInteger<int>((*this)["window"]); }
  Shape shape() const {
    const std::string name = py::str((*this)["shape"]);
    if (name == "linear") return Shape::kLinear;
    if (name == "quadratic") return Shape::kQuadratic;
    if (name == "step") return Shape::kStep;
    throw Error("shape is linear, quadratic or step, not '" + name + "'");
  }

 private:
  int64_t End(const char* name, int64_t open) const {
    return (*this)[name].is_none() ? open : ToInteger((*this)[name]);
  }

  py::handle object_;
};

bool IsAxis(const py::handle& item) {
  return PySequence_Check(item.ptr()) != 0 && !py::isinstance<py::str>(item);
}

// Appends nested lists in dense order, checking each axis against its variable.
void Flatten(const py::handle& costs, std::span<const size_t> sizes, std::vector<Cost>& flat) {
  if (sizes.empty()) return flat.push_back(ToCost(costs));
  if (!IsAxis(costs) || py::len(costs) != sizes[0]) {
    throw Error("an axis of the table does not match its variable, which has " +
                std::to_string(sizes[0]) + " values");
  }
  for (const py::handle item : costs) Flatten(item, sizes.subspan(1), flat);
}

Table ToTable(const Model& model, const Fields& f) {
  Table table = {f.vars()};
  py::object costs = f["costs"];
  if (py::hasattr(costs, "__array__")) {
    costs = costs.attr("__array__")();
    // Widened digit for digit, the 32-bit 0.1 would be 0.100000001490116.
    if (const std::string type = py::str(costs.attr("dtype")); type == "float32") {
      costs = costs.attr("astype")("str").attr("astype")("float64");
    }
    costs = costs.attr("tolist")();
  }
  if (IsAxis(costs) && (py::len(costs) == 0 || !IsAxis(costs[py::int_(0)]))) {
    table.costs = ToList(costs, ToCost);
    return table;
  }
  std::vector<size_t> sizes;
  for (const Var x : table.scope) sizes.push_back(Take(model.Values(x)).size());
  Flatten(costs, sizes, table.costs);
  return table;
}

SparseTable ToSparseTable(const Fields& f) {
  const auto entry = [](const py::handle& item) {
    const Record pair(item, 2);
    return SparseTable::Entry{ToList(pair[0], ToInteger<>), ToCost(pair[1])};
  };
  return {f.vars(), ToList(f["entries"].attr("items")(), entry), ToCost(f["default_cost"])};
}

Cardinality ToCardinality(const Fields& f) {
  const auto count = [](const py::handle& item) {
    const Fields c(item);
    return Cardinality::Count{ToInteger(c["value"]), c.low(), c.high(),
                              ToInteger(c["shortage_factor"]), ToInteger(c["excess_factor"])};
  };
  return {f.vars(), ToList(f["counts"], count), f.weight(), f.flag("per_variable")};
}

VariableCardinality ToVariableCardinality(const Fields& f) {
  const auto count = [](const py::handle& item) {
    const Record pair(item, 2);
    return VariableCardinality::Count{ToList(pair[0], ToInteger<>), ToVar(pair[1])};
  };
  return {f.vars(), ToList(f["counts"], count), f.weight()};
}

template <typename Triple>
Triple VarAndTwoIntegers(const py::handle& item) {
  const Record triple(item, 3);
  return {ToVar(triple[0]), ToInteger(triple[1]), ToInteger(triple[2])};
}

Regular ToRegular(const Fields& f) {
  const auto states = [](const py::object& listed) {
    return ToList(listed, [&](const py::handle& state) {
      return Regular::State{ToInteger<int>(state),
                            py::hasattr(listed, "items") ? ToCost(listed[state]) : Cost()};
    });
  };
  const auto transition = [](const py::handle& item) {
    const Record r(item, 3, /*may_cost=*/true);
    return Regular::Transition{ToInteger<int>(r[0]), ToInteger(r[1]), ToInteger<int>(r[2]),
                               r.cost()};
  };
  return {
      f.vars(),   states(f["starts"]), states(f["finals"]), ToList(f["transitions"], transition),
      f.weight(), f.flag("edit")};
}

Grammar ToGrammar(const Fields& f) {
  const auto terminal = [](const py::handle& item) {
    const Record r(item, 2, /*may_cost=*/true);
    return Grammar::Terminal{ToInteger<int>(r[0]), ToInteger(r[1]), r.cost()};
  };
  const auto pair = [](const py::handle& item) {
    const Record r(item, 3, /*may_cost=*/true);
    return Grammar::Pair{ToInteger<int>(r[0]), ToInteger<int>(r[1]), ToInteger<int>(r[2]),
                         r.cost()};
  };
  return {f.vars(), ToList(f["terminals"], terminal), ToList(f["pairs"], pair),
          ToInteger<int>(f["start"]), f.weight()};
}

Custom ToCustom(const Fields& f) {
  Custom custom = {f.vars()};
  custom.cost = [callback = Callback(f["cost"])](std::span<const Value> values) {
    return callback.With([&](const py::handle& cost) {
      const py::tuple tuple(values.size());
      for (size_t i = 0; i < values.size(); ++i) tuple[i] = values[i];
      return ToCost(cost(tuple));
    });
  };
  if (f["minimum"].is_none()) return custom;
  custom.minimum = [callback = Callback(f["minimum"])](auto choices) {
    return callback.With([&](const py::handle& minimum) {
      py::list prices;
      for (const std::vector<PricedValue>& listed : choices) {
        const py::dict priced;
        for (const auto& [value, price] : listed) priced[py::int_(value)] = FromCost(price);
        prices.append(priced);
      }
      return ToCost(minimum(prices));
    });
  };
  return custom;
}

}  // namespace

Cost ToCost(const py::handle& number) {
  if (PyFloat_Check(number.ptr())) return PyFloat_AsDouble(number.ptr());
  if (PyLong_Check(number.ptr())) {
    int overflow = 0;
    const int64_t whole = PyLong_AsLongLongAndOverflow(number.ptr(), &overflow);
    if (overflow == 0) return whole;
  }
  if (PyNumber_Check(number.ptr()) == 0) {
    throw py::type_error(std::string(py::repr(number)) + " is not a cost");
  }
  // A Decimal or one of NumPy's numbers prints its exact digits.
  const Cost exact = Cost::Parse(std::string(py::str(number)));
  if (!exact.is_nan()) return exact;
  return static_cast<double>(py::float_(py::reinterpret_borrow<py::object>(number)));
}

py::object FromCost(const Cost& cost) {
  if (const std::optional<int64_t> whole = cost.ToInteger()) return py::int_(*whole);
  if (cost.is_forbidden() || cost.decimals() > 0) return py::float_(cost.ToDouble());
  return py::int_(py::str(cost.ToString()));
}

CostFunction ToFunction(const Model& model, const py::handle& function) {
  const py::module_ kinds = py::module_::import("trailbound._functions");
  const auto is = [&](const char* kind) { return py::isinstance(function, kinds.attr(kind)); };
  const Fields f(function);
  if (is("Table")) return ToTable(model, f);
  if (is("SparseTable")) return ToSparseTable(f);
  if (is("AllDifferent")) return AllDifferent{f.vars(), f.weight(), f.flag("per_pair")};
  if (is("Cardinality")) return ToCardinality(f);
  if (is("VariableCardinality")) return ToVariableCardinality(f);
  if (is("Same")) return Same{f.vars("left"), f.vars("right"), f.weight()};
  if (is("Among")) {
    return Among{f.vars(),  f.integers("values"), f.low(), f.high(), f.weight(), f.shape(),
                 f.window()};
  }
  if (is("DistinctValues")) return DistinctValues{f.vars(), f.low(), f.high(), f.weight()};
  if (is("Sum")) {
    return Sum{f.vars(),  f.integers("coefficients"), f.low(), f.high(), f.weight(), f.shape(),
               f.window()};
  }
  if (is("Linear")) {
    return Linear{ToList(f["terms"], VarAndTwoIntegers<Linear::Term>), f.low(), f.high(),
                  f.weight(), f.shape()};
  }
  if (is("Cumulative")) {
    return Cumulative{ToList(f["tasks"], VarAndTwoIntegers<Cumulative::Task>),
                      ToInteger(f["capacity"]), f.weight()};
  }
  if (is("Regular")) return ToRegular(f);
  if (is("Grammar")) return ToGrammar(f);
  if (is("Extremum")) {
    const auto row = [](const py::handle& costs) { return ToList(costs, ToCost); };
    return Extremum{f.vars(), ToList(f["costs"], row), f.flag("smallest")};
  }
  if (is("Custom")) return ToCustom(f);
  throw py::type_error(std::string(py::repr(function)) + " is not a cost function");
}

}  // namespace trailbound::python
