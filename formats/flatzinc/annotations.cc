#include "formats/flatzinc/annotations.h"

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "absl/strings/str_join.h"
#include "formats/text/error.h"

namespace trailbound::internal::flatzinc {
namespace {

constexpr auto kVariableOrders = std::to_array<std::pair<std::string_view, VariableOrder>>({
    {"input_order", VariableOrder::kInput},
    {"first_fail", VariableOrder::kFewestValues},
    {"anti_first_fail", VariableOrder::kMostValues},
    {"smallest", VariableOrder::kLeastNumber},
    {"largest", VariableOrder::kGreatestNumber},
    {"max_regret", VariableOrder::kGreatestRegret},
    {"occurrence", VariableOrder::kMostFunctions},
    {"most_constrained", VariableOrder::kMostConstrained},
    {"dom_w_deg", VariableOrder::kValuesPerFailure},
});

// By what follows "indomain" or "outdomain".
constexpr auto kValueOrders = std::to_array<std::pair<std::string_view, ValueOrder>>({
    {"", ValueOrder::kLeast},
    {"_min", ValueOrder::kLeast},
    {"_max", ValueOrder::kGreatest},
    {"_median", ValueOrder::kMedian},
    {"_middle", ValueOrder::kMiddle},
    {"_random", ValueOrder::kRandom},
    {"_split", ValueOrder::kLowerHalf},
    {"_interval", ValueOrder::kLowerHalf},
    {"_split_random", ValueOrder::kRandom},
    {"_reverse_split", ValueOrder::kUpperHalf},
});

class AnnotationReader {
 public:
  AnnotationReader(const Document& document, Scanner& in, Interface& interface)
      : document_(document), in_(in), interface_(interface) {}

  void ReadAll(const Data& annotations) {
    for (const Datum datum : annotations) {
      if (datum.kind != Datum::Kind::kAnnotation) continue;
      const Annotation& annotation = document_.annotations[datum.number];
      if (!Read(annotation)) Ignore(annotation.name);
    }
  }

  void Warn() {
    if (ignored_.empty()) return;
    in_.warnings().Add(
        "annotations", document_.solve_line,
        "these annotations are not supported, and are ignored: " + absl::StrJoin(ignored_, ", "));
  }

 private:
  void Ignore(std::string_view name) { ignored_.insert(Quote(name)); }

  bool Read(const Annotation& annotation) {
    const auto& [name, arguments] = annotation;
    if (arguments.empty() || arguments[0].kind != Datum::Kind::kArray) return false;
    const Data& items = document_.arrays[arguments[0].number];
    in_.Spend(std::ssize(items));
    if (name == "seq_search" || name == "warm_start_array") {
      // A list that was declared cannot hold annotations, so this nests as the brackets do.
      ReadAll(items);
    } else if ((name == "int_search" || name == "bool_search") && arguments.size() >= 3) {
      ReadPhase(items, NameOf(arguments[1]), NameOf(arguments[2]));
    } else if (name.starts_with("warm_start") && arguments.back().kind == Datum::Kind::kArray) {
      ReadStart(items, document_.arrays[arguments.back().number]);
    } else {
      return false;
    }
    return true;
  }

  std::string_view NameOf(Datum datum) const {
    if (datum.kind != Datum::Kind::kAnnotation) return "?";
    return document_.annotations[datum.number].name;
  }

  // The row whose key is the name without its first letters, or else the first row.
  auto Choice(const auto& rows, std::string_view name, size_t letters = 0) {
    const auto found = std::ranges::find_if(
        rows, [&](const auto& row) { return row.first == name.substr(letters); });
    if (found == rows.end()) Ignore(name);
    return (found == rows.end() ? rows[0] : *found).second;
  }

  void ReadPhase(const Data& items, std::string_view variable_order, std::string_view value_order) {
    constexpr std::string_view kIn = "indomain";
    constexpr std::string_view kOut = "outdomain";
    const bool excludes = value_order.starts_with(kOut);
    const size_t prefix = excludes ? kOut.size() : value_order.starts_with(kIn) ? kIn.size() : 0;
    Interface::Phase phase = {.orders = {.variable_order = Choice(kVariableOrders, variable_order),
                                         .value_order = Choice(kValueOrders, value_order, prefix),
                                         .excludes = excludes}};
    for (const Datum item : items) {
      if (item.is_variable()) phase.nodes.push_back(interface_.nodes[item.number]);
    }
    if (!phase.nodes.empty()) interface_.phases.push_back(std::move(phase));
  }

  void ReadStart(const Data& items, const Data& values) {
    for (size_t i = 0; i < std::min(items.size(), values.size()); ++i) {
      if (!items[i].is_variable() || values[i].kind != Datum::Kind::kNumber) continue;
      interface_.start.emplace_back(interface_.nodes[items[i].number], values[i].number);
    }
  }

  const Document& document_;
  Scanner& in_;
  Interface& interface_;
  std::set<std::string> ignored_;
};

}  // namespace

void ReadAnnotations(const Document& document, Scanner& in, Interface& interface) {
  AnnotationReader reader(document, in, interface);
  reader.ReadAll(document.solve_annotations);
  reader.Warn();
}

}  // namespace trailbound::internal::flatzinc
