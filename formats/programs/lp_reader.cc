// The CPLEX LP format.
#include <algorithm>
#include <array>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "formats/programs/program.h"
#include "formats/readers.h"
#include "formats/text/error.h"
#include "model/limits.h"

namespace trailbound::internal {
namespace {

enum class LpSection {
  kNone,
  kMinimize,
  kMaximize,
  kRows,
  kBounds,
  kGeneral,
  kBinary,
  kOther,
  kEnd
};

// Each list holds its words between bars.
constexpr auto kLpHeadings = std::to_array<std::pair<std::string_view, LpSection>>({
    {"|min|minimize|minimise|minimum|", LpSection::kMinimize},
    {"|max|maximize|maximise|maximum|", LpSection::kMaximize},
    {"|subject|such|st|st.|s.t.|lazy|user|", LpSection::kRows},
    {"|bound|bounds|", LpSection::kBounds},
    {"|gen|general|generals|integer|integers|", LpSection::kGeneral},
    {"|bin|binary|binaries|", LpSection::kBinary},
    {"|semi|semis|sos|pwlobj|", LpSection::kOther},
    {"|end|", LpSection::kEnd},
});

constexpr std::string_view kLpHeadingTails = "|to|that|constraints|cuts|continuous|";

bool IsListed(std::string_view words, const std::string& word) {
  return words.find("|" + word + "|") != std::string_view::npos;
}

class LpParser {
 public:
  explicit LpParser(Scanner& in) : in_(in) { in.AllowHashInNames(); }

  IntegerProgram Run() {
    const LpSection goal = Heading();
    if (goal != LpSection::kMinimize && goal != LpSection::kMaximize) Fail("Minimize or Maximize");
    Take();
    section_ = goal;
    program_.maximize = goal == LpSection::kMaximize;
    if (Peek().text == ":") throw FormatError("this is lp_solve's format; write CPLEX's, or .mps");
    ReadLabel();
    program_.constant = ReadSum(program_.objective);
    for (LpSection section = Heading(); section != LpSection::kEnd; section = Heading()) {
      if (section < LpSection::kRows) Fail("a sign or a section, such as Subject To or End");
      const Token heading = Take();
      section_ = section;
      items_are_indented_ = false;
      if (heading.lower == "semi" && Peek().text == "-") Take();
      if (Peek().line == heading.line && IsListed(kLpHeadingTails, Peek().lower)) Take();
      while (Heading() == LpSection::kNone && Peek().kind != Kind::kEnd) ReadItem(section, heading);
    }
    Take();
    if (Peek().kind != Kind::kEnd) Fail("nothing after End");
    return std::move(program_);
  }

 private:
  enum class Kind { kEnd, kName, kNumber, kSign, kRelation, kOther };
  struct Token {
    Kind kind = Kind::kEnd;
    std::string text;  // Of a relation: <, > or =.
    std::string lower;
    int64_t line = 0;
    bool begins_line = false;
    bool at_margin = false;
  };

  static bool IsNameCharacter(char c) {
    return static_cast<unsigned char>(c) > ' ' &&
           std::string_view("+-*^<>=:\\").find(c) == std::string_view::npos;
  }

  static size_t NumberLength(const char* text) {
    size_t size = 0;
    while (Scanner::IsDigit(text[size]) || text[size] == '.') ++size;
    if (absl::ascii_tolower(text[size]) != 'e') return size;
    size_t end = size + (text[size + 1] == '+' || text[size + 1] == '-' ? 2 : 1);
    if (!Scanner::IsDigit(text[end])) return size;
    while (Scanner::IsDigit(text[end])) ++end;
    return end;
  }

  // A '\0' follows the window, and stops every loop here.
  Token Scan() {
    while (in_.PeekChar() == '\\') in_.SkipLine();
    const std::string_view window = in_.Window();
    Token token = {.line = in_.line()};
    token.begins_line = std::exchange(last_line_, token.line) != token.line;
    token.at_margin = in_.AtMargin();
    if (window.empty()) return token;
    const char* text = window.data();
    size_t size = std::min(window.find_first_not_of("<>="), window.size());
    if (size > 0) {
      const size_t arrow = window.substr(0, size).find_first_of("<>");
      if (size > 2 || window.starts_with("<>")) FailExpected("<=, >= or =", window.substr(0, size));
      token.kind = Kind::kRelation;
      token.text = arrow == std::string_view::npos ? '=' : text[arrow];
    } else if (Scanner::IsDigit(text[0]) || text[0] == '.') {
      token.kind = Kind::kNumber;
      size = NumberLength(text);
    } else if (IsNameCharacter(text[0]) && text[0] != '[') {
      token.kind = Kind::kName;
      while (IsNameCharacter(text[size])) ++size;
    } else {
      token.kind = text[0] == '+' || text[0] == '-' ? Kind::kSign : Kind::kOther;
      size = 1;
    }
    if (size > kMaxTokenBytes) {
      throw FormatError(
          absl::StrCat("a word is longer than the limit of ", kMaxTokenBytes, " bytes"));
    }
    if (token.text.empty()) token.text = window.substr(0, size);
    token.lower = absl::AsciiStrToLower(token.text);
    in_.Advance(size);
    return token;
  }

  const Token& Peek(size_t ahead = 0) {
    while (ahead_.size() <= ahead) ahead_.push_back(Scan());
    return ahead_[ahead];
  }
  Token Take() {
    Token token = Peek();
    ahead_.pop_front();
    return token;
  }
  [[noreturn]] void Fail(const char* expected) {
    const Token& found = Peek();
    if (found.text == "[") throw FormatError("quadratic terms are not supported", found.line);
    throw FormatError(found.kind == Kind::kEnd
                          ? absl::StrCat("the file ends where ", expected, " should be")
                          : absl::StrCat("expected ", expected, ", found ", Quote(found.text)),
                      found.line);
  }

  bool SharesLine(size_t ahead) {
    return Peek(ahead).kind != Kind::kEnd && !Peek(ahead).begins_line;
  }

  // Whether the word at hand, which could open that section, is the name of a row or a column.
  bool IsName(LpSection section) {
    const Token& word = Peek();
    const Token& next = Peek(1);
    if (section_ == LpSection::kNone) return false;
    if (section < LpSection::kRows || next.kind == Kind::kRelation || next.text == ":") return true;
    if (IsListed("|subject|such|lazy|user|", word.lower)) {
      return !SharesLine(1) || !IsListed(kLpHeadingTails, next.lower);
    }
    if (SharesLine(1) && next.kind == Kind::kSign && word.lower != "semi") {
      // Only the first row, or a lower bound, may follow its heading with a sign.
      if (section == LpSection::kRows) return section_ == LpSection::kRows;
      return section != LpSection::kBounds || !AtSide(2) || Peek(3).kind != Kind::kRelation;
    }
    if (section_ == LpSection::kBounds) return SharesLine(1) && next.lower == "free";
    if (section_ != LpSection::kGeneral && section_ != LpSection::kBinary) return false;
    const auto known = program_.column_places.find(word.text);
    if (known == program_.column_places.end() || program_.columns[known->second].is_integer) {
      return false;
    }
    // In a list of bare names, only the layout can tell.
    return next.kind != Kind::kEnd &&
           (!word.at_margin || !(items_are_indented_ || (next.begins_line && !next.at_margin)));
  }

  LpSection Heading() {
    if (Peek().kind != Kind::kName || !Peek().begins_line) return LpSection::kNone;
    for (const auto& [words, section] : kLpHeadings) {
      if (IsListed(words, Peek().lower)) return IsName(section) ? LpSection::kNone : section;
    }
    return LpSection::kNone;
  }

  std::string ReadLabel() {
    if (Peek(1).text != ":" || Heading() != LpSection::kNone) return "";
    std::string label = Take().text;
    Take();
    return label;
  }

  Number ReadSigns() {
    int sign = 1;
    while (Peek().kind == Kind::kSign) sign *= Take().text == "-" ? -1 : 1;
    return Number(sign);
  }
  bool AtSide(size_t ahead) {
    const Token& token = Peek(ahead);
    return token.kind == Kind::kNumber || token.lower == "inf" || token.lower == "infinity";
  }
  [[noreturn]] void RefuseVariableOnTheRight() {
    throw FormatError("only a number may stand on the right of a row; move " + Quote(Peek().text) +
                          " and what goes with it to the left",
                      Peek().line);
  }
  Number ReadSide() {
    const Number sign = ReadSigns();
    if (!AtSide(0) && AtColumn()) RefuseVariableOnTheRight();
    if (!AtSide(0)) Fail("a number");
    return sign * Number::Parse(Take().text);
  }
  bool AtColumn() {
    return Peek().kind == Kind::kName && Heading() == LpSection::kNone && Peek(1).text != ":";
  }
  // Where a name must come, none is a heading.
  int ReadColumn() {
    if (Peek().kind != Kind::kName) Fail("a variable");
    const Token token = Take();
    return program_.ColumnNamed(token.text, token.line);
  }

  // Returns its constant.
  Number ReadSum(std::vector<IntegerProgram::Entry>& entries) {
    Number constant;
    for (bool is_first = true;
         Peek().kind == Kind::kSign || (is_first && (Peek().kind == Kind::kNumber || AtColumn()));
         is_first = false) {
      const Number sign = ReadSigns();
      const bool has_number = Peek().kind == Kind::kNumber;
      const Number factor = has_number ? sign * ToCoefficient(Take().text) : sign;
      if (has_number && !AtColumn()) {
        constant = constant + factor;
      } else {
        entries.push_back({ReadColumn(), factor});
      }
    }
    return constant;
  }

  // Whether a side and its relation come first. `0 <= 5` is a row with no variable.
  bool AtLeftSide() {
    size_t ahead = Peek().kind == Kind::kSign ? 1 : 0;
    if (!AtSide(ahead) || Peek(++ahead).kind != Kind::kRelation) return false;
    if (Peek(++ahead).kind == Kind::kSign) ++ahead;
    return !AtSide(ahead) || SharesLine(ahead + 1);
  }

  // Of `side <= ...`, `... <= side`, or both. `read` takes what is between, and gives its constant.
  template <typename Read>
  std::pair<std::optional<Number>, std::optional<Number>> ReadSides(Read read) {
    std::optional<Number> low;
    std::optional<Number> high;
    const auto apply = [&](const Number& side, const Token& relation, const char* lower) {
      const bool is_low = relation.text == lower || relation.text == "=";
      const bool is_high = relation.text != lower;
      if ((is_low && low) || (is_high && high)) {
        throw FormatError("the two relations of a range must both be <=, or both >=",
                          relation.line);
      }
      if (is_low) low = side;
      if (is_high) high = side;
    };
    if (AtLeftSide()) {
      const Number side = ReadSide();
      apply(side, Take(), "<");
    }
    const Number constant = read();
    if (Peek().kind == Kind::kRelation) {
      const Token relation = Take();
      apply(ReadSide(), relation, ">");
    } else if (!low && !high) {
      Fail("<=, >= or =");
    }
    for (std::optional<Number>* side : {&low, &high}) {
      if (*side) **side = **side - constant;
    }
    return {low, high};
  }

  void ReadRow() {
    const int64_t line = Peek().line;
    IntegerProgram::Inequality row = {ReadLabel(), line};
    const auto [low, high] = ReadSides([&] { return ReadSum(row.entries); });
    if (Peek().text == "-" && Peek(1).text == ">") {
      throw FormatError("indicator constraints are not supported", line);
    }
    // The rest of the line would pass for the start of the next row.
    if (SharesLine(0) && Peek(1).text != ":") RefuseVariableOnTheRight();
    row.low = low.value_or(row.low);
    row.high = high.value_or(row.high);
    program_.rows.push_back(std::move(row));
  }

  void ReadBound() {
    int x = 0;
    std::optional<Number> low = -Number::Infinity();
    std::optional<Number> high = Number::Infinity();
    if (Peek().kind == Kind::kName && Peek(1).lower == "free") {
      x = ReadColumn();
      Take();
    } else {
      std::tie(low, high) = ReadSides([&] {
        x = ReadColumn();
        return Number();
      });
    }
    IntegerProgram::Column& column = program_.columns[x];
    column.low = low.value_or(column.low);
    column.high = high.value_or(column.high);
  }

  void ReadItem(LpSection section, const Token& heading) {
    if (section == LpSection::kRows) return ReadRow();
    if (section == LpSection::kBounds) return ReadBound();
    if (section == LpSection::kOther) {
      throw FormatError("the section " + Quote(heading.text) + " is not supported", heading.line);
    }
    const bool is_indented = !Peek().at_margin;
    const int x = ReadColumn();
    IntegerProgram::Column& column = program_.columns[x];
    items_are_indented_ = is_indented;
    column.is_integer = true;
    if (section != LpSection::kBinary) return;
    column.low = std::max(column.low, Number());
    column.high = std::min(column.high, Number(1));
  }

  Scanner& in_;
  std::deque<Token> ahead_;
  int64_t last_line_ = 0;
  LpSection section_ = LpSection::kNone;
  bool items_are_indented_ = false;
  IntegerProgram program_;
};

}  // namespace

IntegerProblem ReadLp(Scanner& in) { return TranslateProgram(LpParser(in).Run(), in); }

}  // namespace trailbound::internal
