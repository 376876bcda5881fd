#include "formats/programs/continuous.h"

#include <algorithm>
#include <deque>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "formats/text/error.h"
#include "model/limits.h"

namespace trailbound::internal {
namespace {

class ContinuousColumns {
 public:
  ContinuousColumns(IntegerProgram& program, Scanner& in)
      : program_(program),
        in_(in),
        rows_of_(program.columns.size()),
        is_replaced_(program.columns.size()) {}

  bool Remove() {
    for (int i = 0; i < std::ssize(program_.rows); ++i) Register(i);
    for (int x = 0; x < std::ssize(program_.columns); ++x) FixIfPinned(x);
    for (; !waiting_.empty(); waiting_.pop_front()) Examine(waiting_.front());
    return MakeTheRestWhole();
  }

 private:
  using Entry = IntegerProgram::Entry;
  using Inequality = IntegerProgram::Inequality;

  bool IsLeft(int x) const { return !program_.columns[x].is_integer && !is_replaced_[x]; }
  static bool IsWholeOrOpen(const Number& side) { return side.is_whole() || !side.is_finite(); }

  std::vector<Entry> ContinuousIn(const Inequality& row) const {
    in_.Spend(std::ssize(row.entries));
    std::vector<Entry> found;
    for (const Entry& entry : row.entries) {
      if (IsLeft(entry.column)) found.push_back(entry);
    }
    return found;
  }

  static bool IsWholeInUnitsOf(const Inequality& row, const Number& unit) {
    const auto is_whole = [&](const Entry& entry) { return (entry.coefficient / unit).is_whole(); };
    return IsWholeOrOpen(row.low / unit) && IsWholeOrOpen(row.high / unit) &&
           std::ranges::all_of(row.entries, is_whole);
  }

  void Register(int i) {
    const std::vector<Entry> continuous = ContinuousIn(program_.rows[i]);
    for (const Entry& entry : continuous) rows_of_[entry.column].push_back(i);
    if (!continuous.empty()) waiting_.push_back(i);
  }

  void MakeInteger(int x) {
    program_.columns[x].is_integer = true;
    waiting_.insert(waiting_.end(), rows_of_[x].begin(), rows_of_[x].end());
  }

  void FixIfPinned(int x) {
    const IntegerProgram::Column& column = program_.columns[x];
    if (!IsLeft(x) || column.low < column.high) return;
    if (IsWholeOrOpen(column.low) || column.low > column.high) return MakeInteger(x);
    Replace(x, {}, column.low);
  }

  void Examine(int i) {
    Inequality& row = program_.rows[i];
    const std::vector<Entry> continuous = ContinuousIn(row);
    if (continuous.size() != 1) return;
    const auto [x, unit] = continuous[0];
    if (row.entries.size() == 1) {
      IntegerProgram::Column& column = program_.columns[x];
      const bool is_positive = unit > Number();
      column.low = std::max(column.low, (is_positive ? row.low : row.high) / unit);
      column.high = std::min(column.high, (is_positive ? row.high : row.low) / unit);
      row = {row.name, row.line};
      return FixIfPinned(x);
    }
    if (row.low != row.high) return;
    if (IsWholeInUnitsOf(row, unit)) return MakeInteger(x);
    std::vector<Entry> definition;
    for (const auto& [y, coefficient] : row.entries) {
      if (y != x) definition.push_back({y, -coefficient / unit});
    }
    const Number constant = row.low / unit;
    // The equation has said all it can, and now keeps the column's bounds.
    const IntegerProgram::Column& column = program_.columns[x];
    row = {row.name, row.line, definition, column.low - constant, column.high - constant};
    Replace(x, definition, constant);
  }

  // Returns what that adds to their sum's constant.
  Number Substitute(int x, const std::vector<Entry>& definition, const Number& constant,
                    std::vector<Entry>& entries) {
    const auto own = std::ranges::lower_bound(entries, x, {}, &Entry::column);
    if (own == entries.end() || own->column != x) return {};
    const Number factor = own->coefficient;
    entries.erase(own);
    for (const auto& [y, coefficient] : definition) entries.push_back({y, factor * coefficient});
    in_.Spend(std::ssize(entries));
    if ((fill_ += std::ssize(definition)) > kMaxExpansion) {
      throw FormatError(
          absl::StrCat("replacing ", Quote(program_.columns[x].name),
                       " by its definition passes the limit of ", kMaxExpansion, " entries"),
          program_.columns[x].line);
    }
    MergeEntries(entries);
    return factor * constant;
  }

  void Replace(int x, const std::vector<Entry>& definition, const Number& constant) {
    is_replaced_[x] = true;
    program_.constant = program_.constant + Substitute(x, definition, constant, program_.objective);
    for (const int i : rows_of_[x]) {
      Inequality& row = program_.rows[i];
      const Number shift = Substitute(x, definition, constant, row.entries);
      row.low = row.low - shift;
      row.high = row.high - shift;
      waiting_.push_back(i);
    }
  }

  // Fix the integers. If each row then bounds one continuous column, or the difference of two, by
  // whole numbers, the matrix is a network's, and some optimum is whole. Returns whether there was
  // no such column.
  bool MakeTheRestWhole() {
    std::vector<int> rest;
    for (int x = 0; x < std::ssize(program_.columns); ++x) {
      const IntegerProgram::Column& column = program_.columns[x];
      if (!IsLeft(x)) continue;
      if (!IsWholeOrOpen(column.low) || !IsWholeOrOpen(column.high)) Refuse(x);
      rest.push_back(x);
    }
    if (rest.empty()) return true;
    for (const Inequality& row : program_.rows) {
      const std::vector<Entry> own = ContinuousIn(row);
      if (own.empty()) continue;
      const bool is_arc =
          own.size() == 1 || (own.size() == 2 && own[0].coefficient == -own[1].coefficient);
      if (!is_arc || !IsWholeInUnitsOf(row, own[0].coefficient)) Refuse(own[0].column);
    }
    for (const int x : rest) program_.columns[x].is_integer = true;
    return false;
  }

  [[noreturn]] void Refuse(int x) const {
    throw FormatError(Quote(program_.columns[x].name) +
                          " is continuous, and the rows neither define it nor make it whole; only "
                          "integers are supported",
                      program_.columns[x].line);
  }

  IntegerProgram& program_;
  Scanner& in_;
  std::vector<std::vector<int>> rows_of_;  // By continuous column. Some may have lost it since.
  std::vector<bool> is_replaced_;
  std::deque<int> waiting_;  // Rows.
  int64_t fill_ = 0;
};

}  // namespace

bool RemoveContinuousColumns(IntegerProgram& program, Scanner& in) {
  return ContinuousColumns(program, in).Remove();
}

}  // namespace trailbound::internal
