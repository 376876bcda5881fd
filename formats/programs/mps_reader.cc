// The MPS format, fixed or free. Fields are told apart by blanks, so no name may hold one.
#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "formats/programs/program.h"
#include "formats/readers.h"
#include "formats/text/error.h"

namespace trailbound::internal {
namespace {

class MpsParser {
 public:
  explicit MpsParser(Scanner& in) : in_(in) { in.AllowHashInNames(); }

  IntegerProgram Run() {
    while (section_ != "ENDATA") {
      SkipComments();
      const bool at_margin = in_.AtMargin();
      ReadFields();
      if (!ReadHeading(at_margin)) ReadRecord();
    }
    SkipComments();
    if (objective_line_ > 0 && !row_places_.contains(objective_name_)) {
      throw FormatError("OBJNAME names " + Quote(objective_name_) + ", but there is no such row",
                        objective_line_);
    }
    for (size_t i = 0; i < sides_.size(); ++i) SetSides(sides_[i], program_.rows[i]);
    for (size_t x = 0; x < given_.size(); ++x) SetDefaultBounds(given_[x], program_.columns[x]);
    return std::move(program_);
  }

 private:
  struct Sides {
    char type = 'N';
    std::optional<Number> side;
    std::optional<Number> range;
  };
  // What BOUNDS has said of a column.
  struct Given {
    bool low = false;
    bool high = false;
    std::string types;
  };

  // A name may start with '*' too, but not at the margin.
  void SkipComments() {
    while (in_.PeekChar() == '*') {
      const std::string_view text = in_.Window();
      const bool is_name = !in_.AtMargin() && text.size() > 1 && !Scanner::IsBlank(text[1]) &&
                           (section_ == "COLUMNS" || section_ == "RHS" || section_ == "RANGES");
      if (is_name) return;
      // PuLP gives the direction in no other way.
      if (section_.empty() &&
          absl::StartsWithIgnoreCase({text.data(), text.size()}, "*SENSE:Max")) {
        program_.maximize = true;
      }
      in_.SkipLine();
    }
  }

  // A word that starts with '$' begins a comment, unless it is a name.
  void ReadFields() {
    fields_.clear();
    do {
      std::string word(in_.Word("a line of the program, or ENDATA"));
      const bool is_first = fields_.size() <= (section_ == "ROWS" ? 1 : 0);
      if (word.starts_with('$') && !is_first && !row_places_.contains(word) &&
          !program_.column_places.contains(word)) {
        return in_.SkipLine();
      }
      fields_.push_back(std::move(word));
    } while (!in_.AtEndOfLine());
  }

  // Fortran writes a D for the exponent's E.
  static std::string NumberIn(std::string field) {
    const size_t letter = field.find_first_not_of("+-.0123456789");
    const bool is_fortran = letter > 0 && letter < field.size() && (field[letter] | ' ') == 'd';
    if (is_fortran) field[letter] = 'e';
    return field;
  }

  static void SetSides(const Sides& sides, IntegerProgram::Inequality& row) {
    if (sides.type == 'N') return;
    const Number side = sides.side.value_or(Number());
    const Number range = sides.range.value_or(sides.type == 'E' ? Number() : Number::Infinity());
    const Number width = std::max(range, -range);
    const bool goes_down = sides.type == 'L' || (sides.type == 'E' && range < Number());
    row.low = !goes_down ? side : width.is_finite() ? side - width : -width;
    row.high = goes_down ? side : width.is_finite() ? side + width : width;
  }

  void SetDefaultBounds(const Given& given, IntegerProgram::Column& column) {
    if (column.is_integer && !given.low && !given.high) column.high = Number(1);
    if (given.low || column.high >= Number()) return;
    in_.warnings().Add("negative", column.line,
                       Quote(column.name) + " has a negative upper bound, so it gets no lower one");
    column.low = -Number::Infinity();
  }

  bool ReadHeading(bool at_margin) {
    constexpr std::array kBare = {"ROWS", "LAZYCONS", "USERCUTS", "COLUMNS",
                                  "RHS",  "RANGES",   "BOUNDS",   "ENDATA"};
    constexpr std::array kRefused = {"SOS",      "QUADOBJ",  "QMATRIX",    "QSECTION",
                                     "QCMATRIX", "CSECTION", "INDICATORS", "GENCONS"};
    const std::string word = absl::AsciiStrToUpper(fields_[0]);
    const bool awaits_name = section_ == "OBJNAME" && objective_line_ == 0;
    if (awaits_name || (!at_margin && fields_.size() > 1 && !sides_.empty())) return false;
    if (std::ranges::count(kRefused, word) > 0 && fields_.size() < 3) {
      throw FormatError("the section " + word + " is not supported");
    }
    if (word == "NAME" && sides_.empty()) {
      if (fields_.size() > 1) program_.name = fields_[1];
    } else if ((word == "OBJSENSE" || word == "OBJNAME") && fields_.size() <= 2) {
      section_ = word;
      fields_.erase(fields_.begin());
      return fields_.empty();
    } else if (fields_.size() == 1 && std::ranges::count(kBare, word) > 0) {
      section_ = word == "LAZYCONS" || word == "USERCUTS" ? "ROWS" : word;
      set_.reset();
    } else {
      return false;
    }
    return true;
  }

  void ReadRecord() {
    if (section_ == "ROWS") return ReadRow();
    if (section_ == "COLUMNS") return ReadColumn();
    if (section_ == "RHS" || section_ == "RANGES") return ReadSides();
    if (section_ == "BOUNDS") return ReadBound();
    if (section_.empty()) FailExpected("a section, such as ROWS", fields_[0]);
    NeedFields(1, 1);
    if (section_ == "OBJNAME") {
      if (!program_.columns.empty()) throw FormatError("OBJNAME must come before COLUMNS");
      objective_name_ = fields_[0];
      objective_line_ = in_.line();
      return;
    }
    const std::string sense = absl::AsciiStrToUpper(fields_[0]).substr(0, 3);
    if (sense != "MAX" && sense != "MIN") FailExpected("MAX or MIN", fields_[0]);
    program_.maximize = sense == "MAX";
  }

  void NeedFields(size_t least, size_t most) const {
    if (fields_.size() >= least && fields_.size() <= most) return;
    throw FormatError("a line of " + section_ + " has the wrong number of fields");
  }

  void ReadRow() {
    NeedFields(2, 2);
    const char type = absl::ascii_toupper(fields_[0][0]);
    if (fields_[0].size() != 1 || std::string_view("NLGE").find(type) == std::string_view::npos) {
      FailExpected("N, L, G or E", fields_[0]);
    }
    if (!row_places_.try_emplace(fields_[1], sides_.size()).second) {
      throw FormatError("the row " + Quote(fields_[1]) + " is declared twice");
    }
    if (type == 'N' && objective_name_.empty()) objective_name_ = fields_[1];
    sides_.push_back({type});
    program_.rows.push_back({fields_[1], in_.line()});
  }

  size_t RowNamed(const std::string& name) const {
    const auto found = row_places_.find(name);
    if (found == row_places_.end()) throw FormatError("there is no row " + Quote(name));
    return found->second;
  }

  void ReadColumn() {
    NeedFields(3, fields_.size() == 4 ? 3 : 5);
    if (fields_[1] == "'MARKER'") {
      is_integer_ = fields_[2] == "'INTORG'";
      if (!is_integer_ && fields_[2] != "'INTEND'")
        FailExpected("'INTORG' or 'INTEND'", fields_[2]);
      return;
    }
    const int x = program_.ColumnNamed(fields_[0], in_.line());
    given_.resize(program_.columns.size());
    program_.columns[x].is_integer |= is_integer_;
    for (size_t i = 1; i < fields_.size(); i += 2) {
      const size_t row = RowNamed(fields_[i]);
      if (!entries_.insert(uint64_t{row} << 32 | x).second) {
        throw FormatError(Quote(fields_[0]) + " has two entries in the row " + Quote(fields_[i]));
      }
      const IntegerProgram::Entry entry = {x, ToCoefficient(NumberIn(fields_[i + 1]))};
      if (fields_[i] == objective_name_) program_.objective.push_back(entry);
      if (sides_[row].type != 'N') program_.rows[row].entries.push_back(entry);
    }
  }

  // A section may offer several sets of numbers, of which the first counts.
  bool IsFirstSet(const std::string& name) {
    if (!set_) set_ = name;
    if (*set_ != name) {
      in_.Warn("sets", section_ + " has several sets, and only " + Quote(*set_) + " is used");
    }
    return *set_ == name;
  }

  void ReadSides() {
    NeedFields(2, 5);
    const size_t first = fields_.size() % 2;
    if (first == 1 && !IsFirstSet(fields_[0])) return;
    for (size_t i = first; i < fields_.size(); i += 2) {
      Sides& sides = sides_[RowNamed(fields_[i])];
      std::optional<Number>& number = section_ == "RANGES" ? sides.range : sides.side;
      if (number) throw FormatError(section_ + " has two entries for the row " + Quote(fields_[i]));
      number = Number::Parse(NumberIn(fields_[i + 1]));
      if (section_ == "RHS" && sides.type == 'N' && fields_[i] == objective_name_) {
        program_.constant = -ToCoefficient(NumberIn(fields_[i + 1]));
      }
    }
  }

  void ReadBound() {
    const std::string type = absl::AsciiStrToUpper(fields_[0]);
    const bool is_upper = type == "UP" || type == "UI" || type == "FX";
    const bool is_lower = type == "LO" || type == "LI" || type == "FX";
    const bool has_value = is_upper || is_lower;
    if (!has_value && type != "FR" && type != "MI" && type != "PL" && type != "BV") {
      FailExpected("UP, LO, FX, FR, MI, PL, BV, UI or LI", fields_[0]);
    }
    NeedFields(has_value ? 3 : 2, 4);
    const bool has_set = fields_.size() == 4 ||
                         (!has_value && fields_.size() == 3 &&
                          (program_.column_places.contains(fields_[2]) || !IsNumber(fields_[2])));
    if (has_set && !IsFirstSet(fields_[1])) return;
    const std::string& name = fields_[has_set ? 2 : 1];
    const auto found = program_.column_places.find(name);
    if (found == program_.column_places.end()) {
      throw FormatError("there is no column " + Quote(name));
    }
    IntegerProgram::Column& column = program_.columns[found->second];
    Given& given = given_[found->second];
    if (given.types.find(type) != std::string::npos) {
      throw FormatError(Quote(name) + " has two bounds of the type " + type);
    }
    given.types += type + " ";
    const Number value = has_value ? Number::Parse(NumberIn(fields_.back())) : Number();
    const bool is_binary = type == "BV";
    if (is_lower || is_binary || type == "FR" || type == "MI") {
      column.low = is_lower || is_binary ? value : -Number::Infinity();
      given.low = true;
    }
    if (is_upper || is_binary || type == "FR" || type == "PL") {
      column.high = is_upper ? value : is_binary ? Number(1) : Number::Infinity();
      given.high = true;
    }
    column.is_integer |= is_binary || type == "UI" || type == "LI";
  }

  Scanner& in_;
  std::vector<std::string> fields_;
  std::string section_;
  std::optional<std::string> set_;  // The name of the section's sides or bounds.
  std::string objective_name_;
  int64_t objective_line_ = 0;  // Of OBJNAME's, if there is one.
  std::unordered_map<std::string, size_t> row_places_;
  std::vector<Sides> sides_;
  std::unordered_set<uint64_t> entries_;  // Each a row and a column.
  std::vector<Given> given_;              // By column.
  bool is_integer_ = false;
  IntegerProgram program_;
};

}  // namespace

IntegerProblem ReadMps(Scanner& in) { return TranslateProgram(MpsParser(in).Run(), in); }

}  // namespace trailbound::internal
