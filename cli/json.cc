#include "cli/json.h"

#include <algorithm>
#include <concepts>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>

#include "api/model/flatzinc.h"
#include "rapidjson/stringbuffer.h"
#include "rapidjson/writer.h"

namespace trailbound::cli {
namespace {

// A value is a string, an integer, a Cost, a bool, or a call that writes it.
class Json {
 public:
  template <typename Members>
  static std::string Of(Members members) {
    Json json;
    json.Object([&] { members(json); })();
    // JSON allows some control characters that a terminal would obey.
    return Printable(json.text_.GetString());
  }

  template <typename Item>
  void Member(std::string_view key, const Item& value) {
    Write(key);
    Write(value);
  }

  template <typename Members>
  std::function<void()> Object(Members members) {
    return [this, members] {
      writer_.StartObject();
      members();
      writer_.EndObject();
    };
  }
  // Of what `item` makes of each.
  template <typename Items, typename Make = std::identity>
  std::function<void()> Array(const Items& items, Make item = {}) {
    return [this, &items, item] {
      writer_.StartArray();
      for (const auto& each : items) Write(item(each));
      writer_.EndArray();
    };
  }
  std::function<void()> Null() {
    return [this] { writer_.Null(); };
  }
  // It keeps every digit, which a double would not.
  std::function<void()> Number(std::string digits) {
    return [this, digits = std::move(digits)] {
      writer_.RawValue(digits.data(), digits.size(), rapidjson::kNumberType);
    };
  }

 private:
  template <typename Item>
  void Write(const Item& value) {
    if constexpr (std::same_as<Item, Cost>) {
      Write(value.is_forbidden() ? Null() : Number(value.ToString()));
    } else if constexpr (std::same_as<Item, bool>) {
      writer_.Bool(value);
    } else if constexpr (std::integral<Item>) {
      writer_.Int64(value);
    } else if constexpr (std::invocable<Item>) {
      value();
    } else {
      const std::string_view text = value;
      writer_.String(text.data(), static_cast<rapidjson::SizeType>(text.size()));
    }
  }

  rapidjson::StringBuffer text_;
  rapidjson::Writer<rapidjson::StringBuffer> writer_{text_};
};

// `key` with the values, and for a model with names, "assignment" too. `values` may be null.
void AddValues(Json& json, const Model& model, std::string_view key,
               const std::vector<Value>* values) {
  json.Member(key, values == nullptr ? json.Null() : json.Array(*values));
  if (!HasNames(model)) return;
  const auto pairs = [&] {
    if (api::IsFlatZinc(model)) {
      for (const auto& [name, value] : api::FlatZincOutputs(model, *values))
        json.Member(name, value);
      return;
    }
    for (int x = 0; x < std::ssize(*values); ++x) {
      json.Member(NameOrIndex(model, Var(x)), *model.ValueName(Var(x), (*values)[x]));
    }
  };
  json.Member("assignment", values == nullptr ? json.Null() : json.Object(pairs));
}

void AddNameAndScope(Json& json, const FunctionInfo& info) {
  json.Member("name", info.name);
  json.Member("scope", json.Array(info.scope, [](Var x) { return x.index(); }));
}

std::function<void()> Functions(Json& json, const Model& model, const std::vector<int>& functions) {
  return json.Array(functions, [&](int f) {
    return json.Object([&, f] {
      const FunctionInfo info = *model.Function(f);
      json.Member("index", f);
      json.Member("kind", info.kind);
      AddNameAndScope(json, info);
    });
  });
}

// The counts of one name stand together.
void AddStatistics(Json& json, const std::vector<Statistic>& counts, std::string_view group) {
  for (auto next = counts.begin(); next != counts.end();) {
    const auto first = next;
    next = std::find_if(first, counts.end(), [&](const Statistic& count) {
      return count.group != first->group || count.name != first->name;
    });
    if (first->group != group) continue;
    json.Member(first->name, json.Object([&] {
      for (auto count = first; count != next; ++count) json.Member(count->counter, count->value);
    }));
  }
}

void AddEffort(Json& json, const Result& result, Extras extras) {
  json.Member("nodes", result.nodes);
  json.Member("backtracks", result.backtracks);
  json.Member("seconds", json.Number(Fixed(result.seconds, 6)));
  if (!extras.statistics) return;
  json.Member("statistics", json.Object([&] {
    json.Member("work", result.work);
    for (const char* group : {"methods", "propagators"}) {
      json.Member(group, json.Object([&] { AddStatistics(json, result.statistics, group); }));
    }
  }));
}

void AddCore(Json& json, const Result& result, Extras extras) {
  json.Member("core", json.Array(result.core, [&](int i) {
    return json.Object([&, i] {
      json.Member("variable", extras.assumptions[i].variable.index());
      json.Member("value", extras.assumptions[i].value);
    });
  }));
}

}  // namespace

std::string ResultJson(const Model& model, const Result& result, Extras extras) {
  const auto members = [&](Json& json) {
    const std::optional<Solution>& solution = result.solution;
    json.Member("status", ToString(result.outcome));
    json.Member("cost", solution ? solution->cost : Cost::Forbidden());
    json.Member("bound", result.bound);
    AddValues(json, model, "solution", solution ? &solution->values : nullptr);
    if (const std::optional<Violation>& closest = result.least_violated) {
      json.Member("least_violated", json.Object([&] {
        AddValues(json, model, "values", &closest->values);
        json.Member("broken", Functions(json, model, closest->broken));
      }));
    }
    if (HasCore(result, extras)) AddCore(json, result, extras);
    if (extras.scale != 0) json.Member("scale", extras.scale);
    AddEffort(json, result, extras);
  };
  return Json::Of(members) + "\n";
}

std::string ListedSolutionJson(const Model& model, const Solution& solution, int64_t number) {
  return (number == 0 ? "{\"solutions\":[\n" : ",\n") + Json::Of([&](Json& json) {
           json.Member("cost", solution.cost);
           AddValues(json, model, "solution", &solution.values);
         });
}

std::string ListEndJson(const Result& result, int64_t count, bool complete, Extras extras) {
  const Outcome stopped = count > 0 ? Outcome::kFeasible : Outcome::kUnknown;
  const std::string rest = Json::Of([&](Json& json) {
    json.Member("status", ToString(complete ? result.outcome : stopped));
    json.Member("count", count);
    json.Member("complete", complete);
    AddEffort(json, result, extras);
  });
  return (count == 0 ? "{\"solutions\":[]," : "\n],") + rest.substr(1) + "\n";
}

std::string ConflictJson(const Model& model, Outcome outcome, const std::vector<int>& functions) {
  const auto members = [&](Json& json) {
    json.Member("status", ToString(outcome));
    json.Member("conflict",
                outcome == Outcome::kInfeasible ? Functions(json, model, functions) : json.Null());
  };
  return Json::Of(members) + "\n";
}

std::string ParametersJson() {
  const std::vector<ParameterInfo> all = ListParameters();
  const auto members = [&](Json& json) {
    json.Member("parameters", json.Array(all, [&](const ParameterInfo& info) {
      return json.Object([&] {
        json.Member("name", info.name);
        json.Member("default", json.Number(Shortest(info.default_value)));
        json.Member("low", json.Number(Shortest(info.low)));
        json.Member("high", json.Number(Shortest(info.high)));
        json.Member("help", info.help);
      });
    }));
  };
  return Json::Of(members) + "\n";
}

std::string EvaluationJson(const Model& model, const Evaluation& evaluation) {
  const auto members = [&](Json& json) {
    const bool is_allowed = !evaluation.total.is_forbidden();
    json.Member("status", ToString(is_allowed ? Outcome::kFeasible : Outcome::kInfeasible));
    json.Member("cost", evaluation.total);
    json.Member("constant", evaluation.constant);
    json.Member("functions", json.Array(evaluation.by_function, [&](const Cost& cost) {
      return json.Object([&] {
        AddNameAndScope(json,
                        *model.Function(static_cast<int>(&cost - evaluation.by_function.data())));
        json.Member("cost", cost);
      });
    }));
  };
  return Json::Of(members) + "\n";
}

}  // namespace trailbound::cli
