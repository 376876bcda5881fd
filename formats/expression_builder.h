// Collects what a reader finds, as expressions over integer variables, into a valid Problem.
#ifndef TRAILBOUND_FORMATS_EXPRESSION_BUILDER_H_
#define TRAILBOUND_FORMATS_EXPRESSION_BUILDER_H_

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "absl/status/status.h"
#include "formats/integer_problem.h"
#include "formats/problem_builder.h"
#include "model/builders.h"
#include "model/expressions/expressions.h"
#include "model/problem.h"

namespace trailbound::internal {

// Throws a FormatError unless it is ok.
void RefuseUnlessOk(const absl::Status& status);

class ExpressionBuilder {
 public:
  // A variable that is required to equal a node.
  struct Proxy {
    expr::Node variable = {};
    expr::Node node = {};
  };

  expr::Graph& graph() { return expressions_->graph; }
  // The name, the direction and the decimals are the reader's to set.
  Problem& problem() { return builder_.problem(); }
  void Charge(int64_t entries) { builder_.Charge(entries); }

  // `domain` is ascending and apart. An empty one leaves no solution.
  expr::Node AddVariable(std::string name, const expr::IntervalSet& domain);
  // Its size is that of the numbers.
  expr::Node AddVariable(Variable variable, const Numbering& numbers);
  // A rule of the file.
  void Require(expr::Node condition, std::string name);
  // What a domain or a function presupposes. It cannot be taken back, as a rule can.
  void Presuppose(expr::Node condition) { premises_.push_back(condition); }
  // The node lies in the domain, which a variable for it will then have.
  void Confine(expr::Node node, const expr::IntervalSet& domain);
  // Adds weight * node to what is minimised. The weight has either sign.
  void Minimize(expr::Node node, Cost weight) { objective_.push_back({node, weight}); }
  // That much of what is minimised is a term of its own, which is never merged with others.
  void SetApart(expr::Term term, TermLabel label);

  // A new variable that must equal the node.
  expr::Node AddProxy(expr::Node node);
  // A scope whose values are the nodes', with a proxy for each that is no variable. If not
  // `listed`, it has `numbers` for `values`.
  build::Scope ScopeOf(std::span<const expr::Node> nodes, bool listed = true);
  const std::vector<Proxy>& proxies() const { return proxies_; }
  // A function that the reader built, on such a scope.
  void Add(build::Result function);

  // A minimised total of `bound` or more is forbidden.
  IntegerProblem Finish(std::optional<Wide> bound);

 private:
  expr::Node VariableFor(expr::Node node);
  Wide OpenObjective();

  ProblemBuilder builder_;
  std::shared_ptr<expr::Expressions> expressions_ = std::make_shared<expr::Expressions>();
  std::vector<std::string> rule_names_;
  std::vector<expr::Node> premises_;
  std::vector<expr::Term> objective_;
  std::vector<expr::Term> apart_;
  std::vector<TermLabel> term_labels_;
  std::unordered_map<expr::Node, expr::IntervalSet> domains_;
  std::unordered_map<expr::Node, expr::Node> variables_;  // The proxies, by their nodes.
  std::vector<Proxy> proxies_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_EXPRESSION_BUILDER_H_
