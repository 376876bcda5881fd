// What each named rule becomes.
#include <algorithm>
#include <chrono>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "api/errors.h"
#include "api/expressions/lowered.h"
#include "api/expressions/statements.h"
#include "model/evaluate.h"
#include "model/expressions/expressions.h"
#include "trailbound/solve.h"

namespace trailbound {
namespace {

// Each group costs a copy of the model, and a longer report would not be read.
constexpr size_t kMostGroups = 40;

using Groups = std::map<std::string, std::vector<int>>;  // Of the functions' places.

// "cover[3]" and "cover12" give "cover*".
std::string StemOf(const std::string& name) {
  const size_t end = name.find_first_of("0123456789[(");
  return end == std::string::npos ? name : name.substr(0, end) + "*";
}

Groups GroupByName(const internal::Problem& problem) {
  Groups groups;
  for (const bool by_stem : {false, true}) {
    groups.clear();
    for (int f = 0; f < std::ssize(problem.functions); ++f) {
      const std::string& own = problem.functions[f].name;
      const std::string name = by_stem ? StemOf(own) : own;
      groups[groups.size() < kMostGroups || groups.contains(name) ? name : "*"].push_back(f);
    }
    if (groups.size() <= kMostGroups) break;
  }
  return groups;
}

int64_t SizeOf(const internal::Function& function) {
  if (const internal::Table* table = function.table()) return table->num_listed();
  if (const auto* form = std::get_if<internal::Automaton>(&function.form))
    return function.arity() * std::ssize(form->arcs);
  const auto* const form = std::get_if<internal::LinearRows>(&function.form);
  if (form == nullptr) return function.arity();
  int64_t terms = 0;
  for (const internal::Row& row : form->rows) terms += std::ssize(row.terms);
  return terms;
}

int64_t SizeOf(const RuleReport& report) {
  int64_t size = report.helpers;
  for (const RuleReport::Part& part : report.parts) size += part.size;
  return size;
}

RuleReport ReportOn(const api::ModelData& data, const std::string& name,
                    const std::vector<int>& places, const std::function<void()>& poll) {
  auto alone = std::make_shared<api::ModelData>(api::OnlyFunctions(data, places));
  if (auto& expressions = alone->problem.expressions) {  // A file's premises belong to no rule.
    expressions = std::make_shared<internal::expr::Expressions>(
        internal::expr::Expressions{.graph = expressions->graph});
  }
  const auto flat = api::Lower(std::move(alone), nullptr, poll);
  RuleReport report = {name, std::ssize(places),
                       flat->problem.num_variables() - data.problem.num_variables()};
  std::map<std::string, RuleReport::Part> parts;
  for (const internal::Function& function : flat->problem.functions) {
    if (function.arity() == 0) continue;
    RuleReport::Part& part = parts[internal::KindOf(function)];
    ++part.count;
    part.size += SizeOf(function);
  }
  for (const auto& [kind, part] : parts) report.parts.push_back({kind, part.count, part.size});
  return report;
}

}  // namespace

absl::StatusOr<std::vector<RuleReport>> ReportRules(const Model& model, const Options& options) {
  return api::Guard([&] {
    const auto poll = [&, started = std::chrono::steady_clock::now()] {
      const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
      if (spent.count() >= options.time_limit || (options.cancel != nullptr && *options.cancel))
        api::Fail(absl::DeadlineExceededError("the report was stopped before its end"));
    };
    const std::shared_ptr<const api::ModelData> data = api::Access::Share(model);
    std::vector<RuleReport> reports;
    for (const auto& [name, places] : GroupByName(data->problem)) {
      poll();
      reports.push_back(ReportOn(*data, name, places, poll));
    }
    std::ranges::stable_sort(reports, {}, [](const RuleReport& report) { return -SizeOf(report); });
    return reports;
  });
}

}  // namespace trailbound
