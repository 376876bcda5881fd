#include "api/expressions/plain_forms.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "api/errors.h"
#include "api/functions/functions.h"
#include "model/expressions/graph.h"

namespace trailbound::api {
namespace {

SparseTable RowsAsTable(const ModelData& data, std::vector<Var> scope, std::span<const Value> rows,
                        bool are_allowed) {
  SparseTable table = {std::move(scope), {}, are_allowed ? Cost::Forbidden() : 0};
  const auto is_value = [&](Value value, Var x) { return data.Find(x.index(), value).has_value(); };
  for (; !rows.empty(); rows = rows.subspan(table.scope.size())) {
    const std::span<const Value> row = rows.first(table.scope.size());
    if (!std::ranges::equal(row, table.scope, is_value)) continue;
    table.entries.push_back({{row.begin(), row.end()}, are_allowed ? 0 : Cost::Forbidden()});
  }
  return table;
}

Regular MovesAsRegular(std::vector<Var> scope, std::span<const Value> moves,
                       std::span<const Value> finals, Value start) {
  Regular regular = {std::move(scope), {{static_cast<int>(start)}}};
  for (const Value state : finals) regular.finals.push_back({static_cast<int>(state)});
  for (; !moves.empty(); moves = moves.subspan(3)) {
    regular.transitions.push_back(
        {static_cast<int>(moves[0]), moves[1], static_cast<int>(moves[2])});
  }
  return regular;
}

}  // namespace

std::optional<internal::Function> PlainFormOf(const ModelData& data, int step) {
  const Program& program = data.statements.program;
  const bool is_negated = program.steps[step].op == Op::kNot;
  if (is_negated) step = program.OperandsOf(step)[0];
  const bool is_table = program.steps[step].op == Op::kIsRow;
  if (!is_table && (is_negated || program.steps[step].op != Op::kAccepts)) return std::nullopt;

  const std::span<const int32_t> of = program.OperandsOf(step);
  std::vector<Var> scope;
  for (const int32_t item : of.subspan(is_table ? 1 : 3)) {
    const auto x = static_cast<internal::VarId>(program.steps[item].number);
    if (program.steps[item].op != Op::kVariable || data.IsWide(x)) return std::nullopt;
    scope.push_back(data.VarAt(x));
  }
  const auto numbers = [&](int i) { return std::span(program.ArrayAt(of[i]).numbers->entries); };
  const CostFunction function =
      is_table
          ? CostFunction(RowsAsTable(data, std::move(scope), numbers(0), !is_negated))
          : MovesAsRegular(std::move(scope), numbers(0), numbers(1), program.steps[of[2]].number);
  // The graph takes what a form refuses, such as a letter that none of the variables has.
  absl::StatusOr<Converted> converted = Guard([&] { return ToInternal(data, function); });
  if (!converted.ok()) return std::nullopt;
  return std::move(converted->function);
}

}  // namespace trailbound::api
