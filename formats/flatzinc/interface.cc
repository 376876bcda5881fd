#include "formats/flatzinc/interface.h"

#include <memory>
#include <optional>
#include <span>
#include <unordered_map>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "model/expressions/expressions.h"
#include "model/expressions/row_pool.h"
#include "model/expressions/values.h"
#include "model/limits.h"

namespace trailbound::internal::flatzinc {
namespace {

// Gives nodes variables of their own in a problem, whose expressions it copies only if it must.
class Naming {
 public:
  explicit Naming(Problem& problem) : problem_(problem) {}

  const expr::Graph& graph() const { return problem_.expressions->graph; }

  // Nothing for a constant.
  std::optional<VarId> VariableFor(expr::Node node) {
    const expr::Kind kind = graph()[node].kind;
    if (kind == expr::Kind::kConstant) return std::nullopt;
    if (kind == expr::Kind::kVariable) return graph().IdOf(node);
    const auto [known, is_new] = variables_.try_emplace(node, problem_.num_variables());
    if (!is_new) return known->second;
    if (own_ == nullptr) {
      problem_.expressions = own_ = std::make_shared<expr::Expressions>(*problem_.expressions);
    }
    const expr::Entry& entry = graph()[node];
    const Numbering numbers = {entry.high - entry.low + 1, entry.low};
    problem_.variables.push_back({numbers.size});
    own_->required.push_back(own_->graph.Equal(own_->graph.Variable(known->second, numbers), node));
    return known->second;
  }

 private:
  Problem& problem_;
  std::shared_ptr<expr::Expressions> own_;
  std::unordered_map<expr::Node, VarId> variables_;
};

}  // namespace

std::vector<std::pair<std::string, std::string>> Interface::Show(const Problem& problem,
                                                                 Tuple assignment) const {
  const expr::Values values(problem.expressions->graph, assignment);
  std::vector<std::pair<std::string, std::string>> items;
  items.reserve(outputs.size());
  for (const Output& output : outputs) {
    std::string text = absl::StrJoin(output.entries, ", ", [&](std::string* out, Datum entry) {
      const int64_t value = entry.is_variable() ? values[nodes[entry.number]] : entry.number;
      if (output.is_boolean) return absl::StrAppend(out, value == 1 ? "true" : "false");
      absl::StrAppend(out, value);
    });
    if (!output.index_sets.empty()) {
      std::string ranges;
      for (const auto [low, high] : output.index_sets)
        absl::StrAppend(&ranges, low, "..", high, ", ");
      text = absl::StrCat("array", output.index_sets.size(), "d(", ranges, "[", text, "])");
    }
    items.emplace_back(output.name, std::move(text));
  }
  return items;
}

Guided Interface::Guide(const Problem& problem, bool with_phases, bool with_outputs) const {
  Guided guided = {problem};
  Naming naming(guided.problem);
  // A sum may be wider than any variable. The search then comes to it last, by its terms.
  const auto fits = [&](expr::Node node) {
    return naming.graph()[node].low >= -kMaxNumber && naming.graph()[node].high <= kMaxNumber;
  };
  for (const Phase& phase : with_phases ? std::span(phases) : std::span<const Phase>()) {
    SearchPhase own = phase.orders;
    for (const expr::Node node : phase.nodes) {
      const std::optional<VarId> x = fits(node) ? naming.VariableFor(node) : std::nullopt;
      if (!x) continue;
      own.variables.push_back(*x);
      own.numbers.push_back(naming.graph().NumbersOf(*x));
    }
    if (!own.variables.empty()) guided.guidance.phases.push_back(std::move(own));
  }
  for (const auto& [node, value] : start) {
    const std::optional<VarId> x = fits(node) ? naming.VariableFor(node) : std::nullopt;
    const auto a = x ? expr::IndexOfNumber(naming.graph().NumbersOf(*x), value) : std::nullopt;
    if (a) guided.guidance.start.emplace_back(*x, *a);
  }
  for (const Output& output : with_outputs ? std::span(outputs) : std::span<const Output>()) {
    for (const Datum entry : output.entries) {
      if (!entry.is_variable()) continue;
      if (const auto x = naming.VariableFor(nodes[entry.number])) guided.shown.push_back(*x);
    }
  }
  return guided;
}

}  // namespace trailbound::internal::flatzinc
