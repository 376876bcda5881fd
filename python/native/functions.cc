#include "python/native/functions.h"

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "api/errors.h"
#include "api/model/fields.h"
#include "api/model/model_data.h"
#include "python/native/host.h"

namespace trailbound::python {
namespace {

// A struct that Python gives as a tuple has no field names. This is the place of its values.
template <typename Record>
constexpr int kValuePlace = -1;
template <>
constexpr int kValuePlace<SparseTable::Entry> = 0;
template <>
constexpr int kValuePlace<VariableCardinality::Count> = 0;
template <>
constexpr int kValuePlace<Linear::Term> = 1;
template <>
constexpr int kValuePlace<Regular::Transition> = 1;
template <>
constexpr int kValuePlace<Grammar::Terminal> = 1;

bool IsAxis(const py::handle& item) {
  return PySequence_Check(item.ptr()) != 0 && !py::isinstance<py::str>(item);
}

class FunctionReader {
 public:
  explicit FunctionReader(const Model& model)
      : model_(model), decimals_(model.options().decimals) {}

  // A dataclass, or a tuple that may leave out a last field that is a cost.
  template <typename Struct>
  void Read(const py::handle& given, std::string_view, Struct& whole) const {
    const auto fields = api::FieldsOf(whole);
    constexpr size_t kCount = std::tuple_size_v<decltype(fields)>;
    const py::object declared = PyTuple_Check(given.ptr())
                                    ? py::none()
                                    : py::getattr(given, "__dataclass_fields__", py::none());
    const py::tuple items = declared.is_none() ? ToItems(given) : py::tuple(declared);
    constexpr bool kEndsInCost =
        std::is_same_v<std::tuple_element_t<kCount - 1, decltype(fields)>, Cost&>;
    if (declared.is_none() ? items.size() != kCount && items.size() != kCount - kEndsInCost
                           : items.size() < kCount) {
      throw Error(std::string(py::repr(given)) + " should have " +
                  std::to_string(kCount - kEndsInCost) + " items");
    }
    int place = 0;
    const auto read_next = [&](auto& field) {
      if (!declared.is_none()) {
        Read(py::getattr(given, items[place]), items[place].cast<std::string>(), field);
      } else if (place < items.size()) {
        Read(items[place], place == kValuePlace<Struct> ? "value" : "", field);
      }
      ++place;
    };
    std::apply([&](auto&... field) { (read_next(field), ...); }, fields);
  }

  void Read(const py::handle& given, std::string_view, Table& table) const {
    table.scope = ToList(given.attr("scope"), ToVar);
    std::vector<size_t> sizes;
    {
      const auto data = api::Access::Share(model_);
      for (const Var x : table.scope) {
        Take(model_.Variable(x.index()));
        Take(api::Guard([&] { data->CheckListable(x.index()); }));
        sizes.push_back(data->problem.variables[x.index()].size);
      }
    }
    py::object costs = given.attr("costs");
    if (!PyList_Check(costs.ptr())) costs = Invoke(NumbersHelper("table"), costs, sizes, decimals_);
    if (IsAxis(costs) && (py::len(costs) == 0 || !IsAxis(costs[py::int_(0)]))) {
      return Read(costs, "", table.costs);
    }
    Flatten(costs, sizes, table.costs);
  }

  void Read(const py::handle& given, std::string_view, Custom& custom) const {
    custom = ToCustom(given, decimals_);
    custom.scope = ToList(given.attr("scope"), ToVar);
  }

 private:
  template <typename Item>
  void Read(const py::handle& given, std::string_view name, std::vector<Item>& list) const {
    const py::tuple items = ToItems(given);
    list.reserve(items.size());
    for (const py::handle item : items) Read(item, name, list.emplace_back());
  }

  // Tables are large, so small integers take a short way, which is quick even unoptimised.
  void Read(const py::handle& given, std::string_view, std::vector<Cost>& costs) const {
    const py::tuple items = ToItems(given);
    const size_t size = items.size();
    costs.resize(costs.size() + size);
    Cost* const out = costs.data() + (costs.size() - size);
    PyObject* const* const in = PySequence_Fast_ITEMS(items.ptr());
    for (size_t i = 0; i < size; ++i) {
      int is_other = PyLong_CheckExact(in[i]) ? 0 : 1;
      const int64_t whole = is_other != 0 ? 0 : PyLong_AsLongLongAndOverflow(in[i], &is_other);
      out[i] = is_other != 0 ? ToCost(in[i], decimals_) : Cost(whole);
    }
  }

  void Read(const py::handle& given, std::string_view,
            std::vector<SparseTable::Entry>& entries) const {
    if (!py::hasattr(given, "items")) throw py::type_error("the entries map tuples to costs");
    for (const py::handle item : Invoke(given.attr("items")))
      Read(item, "", entries.emplace_back());
  }

  void Read(const py::handle& given, std::string_view, std::vector<Regular::State>& states) const {
    if (py::hasattr(given, "items"))
      return Read<Regular::State>(Invoke(given.attr("items")), "", states);
    for (const int state : ToList(given, ToInt)) states.push_back({state});
  }

  void Read(const py::handle& given, std::string_view name, int64_t& number) const {
    if (given.is_none() && (name == "low" || name == "high")) {
      number = name == "low" ? kNoLow : kNoHigh;
    } else if (PyUnicode_Check(given.ptr()) && name.starts_with("value")) {
      number = ToValue(given);
      if (!api::Access::Share(model_)->value_names.contains(number)) {
        throw Error("no variable of the model has a value named " + std::string(py::repr(given)));
      }
    } else {
      number = ToInteger(given);
    }
  }

  static void Read(const py::handle& given, std::string_view, int& number) {
    number = ToInt(given);
  }
  static void Read(const py::handle& given, std::string_view, Var& x) { x = ToVar(given); }
  static void Read(const py::handle& given, std::string_view, bool& flag) {
    flag = py::bool_(py::reinterpret_borrow<py::object>(given));
  }
  void Read(const py::handle& given, std::string_view, Cost& cost) const {
    cost = ToCost(given, decimals_);
  }

  static void Read(const py::handle& given, std::string_view, Shape& shape) {
    const std::string name = py::str(given);
    if (name != "linear" && name != "quadratic" && name != "step") {
      throw Error("shape is linear, quadratic or step, not '" + name + "'");
    }
    shape = name == "linear" ? Shape::kLinear : name == "step" ? Shape::kStep : Shape::kQuadratic;
  }

  static void Read(const py::handle& given, std::string_view, Operation& operation) {
    operation =
        Operation{ToChoice(given, "an operation", "min max abs product quotient remainder power")};
  }

  static void Read(const py::handle& given, std::string_view, Condition& condition) {
    condition = ToCondition(given);
  }
  static void Read(const py::handle& given, std::string_view, std::optional<Condition>& condition) {
    if (!given.is_none()) condition = ToCondition(given);
  }

  static void Read(const py::handle& given, std::string_view, Operand& operand) {
    if (PyTuple_Check(given.ptr()) && py::len(given) == 2) {
      operand = {ToVar(given[py::int_(0)]), ToInteger(given[py::int_(1)])};
    } else {
      operand = py::hasattr(given, "_origin") ? Operand(ToVar(given)) : Operand(ToInteger(given));
    }
  }

  // Appends nested lists in dense order, checking each axis against its variable.
  void Flatten(const py::handle& costs, std::span<const size_t> sizes,
               std::vector<Cost>& flat) const {
    if (sizes.empty()) return flat.push_back(ToCost(costs, decimals_));
    if (!IsAxis(costs) || py::len(costs) != sizes[0]) {
      throw Error("an axis of the table does not match its variable, which has " +
                  std::to_string(sizes[0]) + " values");
    }
    if (sizes.size() == 1) return Read(costs, "", flat);
    for (const py::handle item : ToItems(costs)) Flatten(item, sizes.subspan(1), flat);
  }

  const Model& model_;
  int decimals_;
};

}  // namespace

Custom ToCustom(const py::handle& custom, int decimals) {
  Custom code;
  code.cost = [decimals, callback = Callback(custom.attr("cost"))](std::span<const Value> values) {
    return callback.With([&](const py::handle& cost) {
      const py::tuple tuple(values.size());
      for (size_t i = 0; i < values.size(); ++i) tuple[i] = values[i];
      return ToCost(Invoke(cost, tuple), decimals);
    });
  };
  if (!custom.attr("minima").is_none()) code.minima = ToMinima(custom.attr("minima"), decimals);
  if (!custom.attr("propagator").is_none())
    code.propagator = ToPropagator(custom.attr("propagator"));
  if (custom.attr("minimum").is_none()) return code;
  code.minimum = [decimals, callback = Callback(custom.attr("minimum"))](auto choices) {
    return callback.With([&](const py::handle& minimum) {
      return ToCost(Invoke(minimum, FromChoices(choices)), decimals);
    });
  };
  return code;
}

CostFunction ToFunction(const Model& model, const py::handle& function) {
  const py::tuple kinds = Loaded("trailbound._functions").attr("CostFunction").attr("__args__");
  const FunctionReader reader(model);
  CostFunction result;
  const auto read_as_its_kind = [&]<size_t... kKind>(std::index_sequence<kKind...>) {
    return ((py::isinstance(function, kinds[kKind]) &&
             (reader.Read(function, "", result.emplace<kKind>()), true)) ||
            ...);
  };
  if (read_as_its_kind(std::make_index_sequence<std::variant_size_v<CostFunction>>()))
    return result;
  throw py::type_error(std::string(py::repr(function)) + " is not a cost function");
}

}  // namespace trailbound::python
