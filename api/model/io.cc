#include "trailbound/io.h"

#include "absl/strings/match.h"
#include "api/errors.h"
#include "api/expressions/blame.h"
#include "api/expressions/lowered.h"
#include "api/expressions/statements.h"
#include "api/model/file_rules.h"
#include "api/model/model_data.h"
#include "formats/flatzinc/interface.h"
#include "formats/io.h"
#include "lp/lp_text.h"

namespace trailbound {
namespace {

using api::Access;

// A file knows values by index and by name, so any other value is written as a name.
internal::Problem WithValueNames(const api::ModelData& data) {
  internal::Problem problem = data.problem;
  for (internal::VarId x = 0; x < data.lists.size(); ++x) {
    if (data.ListOf(x) == nullptr && data.lists[x].first == 0) continue;
    for (const Value value : data.ValuesOf(x)) {
      problem.variables[x].value_names.push_back(std::to_string(value));
    }
  }
  return problem;
}

// The model as the formats that list values take it.
internal::Problem Writable(std::shared_ptr<const api::ModelData> stated, const std::string& path) {
  const auto data = api::Lower(std::move(stated));
  internal::Wide values = 0;
  for (internal::VarId x = 0; x < data->problem.num_variables(); ++x) {
    values += data->problem.variables[x].size;
    if (!data->IsWide(x) && values <= internal::kMaxTotalValues) continue;
    api::Refuse(path + ": these formats list every value, and with " + data->Describe(x) +
                " there are too many");
  }
  return WithValueNames(*data);
}

absl::Status WriteAnyFormat(const internal::Problem& problem, const std::string& path,
                            std::string_view format, const WriteOptions& options) {
  if (!absl::EndsWithIgnoreCase(format.empty() ? path : "." + std::string(format), ".lp")) {
    using internal::Names;
    return internal::WriteProblem(problem, path, format,
                                  options.drop_names ? Names::kDrop : Names::kKeep);
  }
  const absl::StatusOr<std::string> text = internal::LpText(problem, !options.drop_names);
  if (text.ok()) return internal::WriteFileAtomically(path, *text);
  return {text.status().code(), path + ": " + std::string(text.status().message())};
}

const internal::flatzinc::SolutionLayout* LayoutOf(const api::ModelData& data) {
  return data.flatzinc == nullptr ? nullptr : &data.flatzinc->layout;
}

absl::Status WriteAsFlatZinc(const std::shared_ptr<const api::ModelData>& stated,
                             const std::string& path) {
  const auto data = api::Gather(stated);
  internal::IntegerProblem whole = {data->problem};
  for (internal::VarId x = 0; x < data->num_own(); ++x)
    whole.numbers.push_back(data->NumberingOf(x));
  if (data != stated) {
    const std::vector<internal::Function>& functions = stated->problem.functions;
    for (const int f : data->lowered->rule_owners)
      whole.rule_names.push_back(f < 0 ? "" : functions[f].name);
    for (const int f : data->lowered->term_owners) {
      internal::TermLabel& label = whole.term_labels.emplace_back();
      if (f >= 0) label = {functions[f].name, api::StatementAt(*stated, f)->priority};
    }
  }
  return internal::WriteAsFlatZinc(whole, path);
}

internal::ReadSettings SettingsOf(const ReadOptions& options) {
  return {options.evidence, options.warnings, options.time_limit, options.cancel};
}

}  // namespace

absl::StatusOr<Model> ReadModel(const std::string& path, std::string_view format) {
  return ReadModel(path, format, {});
}

absl::StatusOr<Model> ReadModel(const std::string& path, std::string_view format,
                                const ReadOptions& options) {
  return api::Guard([&] {
    return api::ModelOfFile(
        api::Take(internal::ReadIntegerProblem(path, format, SettingsOf(options))));
  });
}

absl::StatusOr<Model> ParseModel(std::string_view text, std::string_view format) {
  return ParseModel(text, format, {});
}

absl::StatusOr<Model> ParseModel(std::string_view text, std::string_view format,
                                 const ReadOptions& options) {
  return api::Guard([&] {
    return api::ModelOfFile(
        api::Take(internal::ParseIntegerProblem(text, format, SettingsOf(options))));
  });
}

absl::Status WriteModel(const Model& model, const std::string& path, const WriteOptions& options) {
  return WriteModel(model, path, "", options);
}

absl::Status WriteModel(const Model& model, const std::string& path, std::string_view format,
                        const WriteOptions& options) {
  const std::shared_ptr<const api::ModelData> data = Access::Share(model);
  if (data->caveats.least_missed < internal::Caveats::kNoLimit) {
    return absl::InvalidArgumentError(
        path + ": the file would give bounds that the model's own file does not");
  }
  if (internal::IsFlatZincFormat(path, format)) {
    return api::Guard([&] { api::Check(WriteAsFlatZinc(data, path)); });
  }
  absl::Status status =
      api::Guard([&] { api::Check(WriteAnyFormat(Writable(data, path), path, format, options)); });
  if (!absl::IsInvalidArgument(status)) return status;
  const std::string own(format.empty() ? path.substr(path.rfind('.') + 1) : format);
  return api::Blame(*data, status, [&](std::shared_ptr<const api::ModelData> part) {
    return api::Guard([&] {
      const internal::Problem problem = Writable(std::move(part), path);
      api::Take(absl::EqualsIgnoreCase(own, "lp")
                    ? internal::LpText(problem, /*with_names=*/false)
                    : internal::SerializeProblem(problem, own, internal::Names::kDrop));
    });
  });
}

absl::StatusOr<std::vector<Value>> ReadSolution(const Model& model, const std::string& path) {
  return api::Guard([&] {
    const auto data = Access::Share(model);
    return data->ToValues(api::Take(internal::ReadSolution(data->problem, path, LayoutOf(*data))));
  });
}

absl::StatusOr<std::vector<Literal>> ReadPartialSolution(const Model& model,
                                                         const std::string& path) {
  return api::Guard([&] {
    const auto data = Access::Share(model);
    const internal::Assignment indices =
        api::Take(internal::ReadPartialSolution(data->problem, path, LayoutOf(*data)));
    std::vector<Literal> literals;
    for (int x = 0; x < data->problem.num_variables(); ++x) {
      if (indices[x] >= 0) literals.push_back({Var(x), data->ValueAt(x, indices[x])});
    }
    return literals;
  });
}

absl::Status WriteSolution(const Model& model, std::span<const Value> assignment,
                           const std::string& path) {
  return api::Guard([&] {
    const auto data = Access::Share(model);
    const internal::Assignment indices = data->ToIndices(assignment);
    const auto* layout = LayoutOf(*data);
    api::Check(layout == nullptr
                   ? internal::WriteSolution(indices, path)
                   : internal::WriteFileAtomically(path, layout->ToText(data->problem, indices)));
  });
}

}  // namespace trailbound
