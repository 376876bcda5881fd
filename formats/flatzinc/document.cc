#include "formats/flatzinc/document.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "formats/flatzinc/tokens.h"
#include "formats/text/error.h"
#include "formats/text/text.h"
#include "model/limits.h"

namespace trailbound::internal::flatzinc {
namespace {

class DocumentParser {
 public:
  explicit DocumentParser(Scanner& in) : tokens_(in) {}

  Document Run() {
    while (!tokens_.Accept("solve")) {
      line_ = tokens_.line();
      if (tokens_.Accept("constraint")) {
        ReadConstraint();
      } else if (tokens_.Accept("predicate")) {
        SkipPredicate();
      } else {
        ReadDeclaration();
      }
      tokens_.Expect(";");
    }
    ReadGoal();
    if (tokens_.kind() != Tokens::Kind::kEnd) tokens_.Fail("the end of the file after 'solve'");
    return std::move(document_);
  }

 private:
  using Kind = Datum::Kind;

  struct Type {
    bool is_variable = false;
    bool is_boolean = false;
    IntervalSet domain = {Interval()};
  };

  template <typename List, typename Item>
  static Datum Keep(Kind kind, List& list, Item item) {
    list.push_back(std::move(item));
    return {kind, std::ssize(list) - 1};
  }

  static bool Are(const Data& data, std::initializer_list<Kind> kinds) {
    return std::ranges::equal(data, kinds, {}, &Datum::kind);
  }
  // The one argument is an array of that kind.
  const Data& ListOf(Kind kind, const Data& arguments) const {
    const auto fits = [&](Datum entry) { return entry.kind == kind; };
    if (!Are(arguments, {Kind::kArray}) ||
        !std::ranges::all_of(document_.arrays[arguments[0].number], fits)) {
      throw FormatError(
          "a variable's values must be a list of numbers, and their names one of strings");
    }
    return document_.arrays[arguments[0].number];
  }

  void ReadStated(const std::string& annotation, const Data& arguments, Declaration& own) const {
    if (annotation == "trailbound_name" && Are(arguments, {Kind::kString})) {
      own.stated = {.name = document_.strings[arguments[0].number]};
      CheckUtf8(own.stated->name);
    } else if (annotation == "trailbound_values" && own.stated) {
      for (const Datum value : ListOf(Kind::kNumber, arguments)) own.values.push_back(value.number);
    } else if (annotation == "trailbound_value_names" && own.stated) {
      for (const Datum text : ListOf(Kind::kString, arguments)) {
        CheckUtf8(own.stated->value_names.emplace_back(document_.strings[text.number]));
      }
    }
  }

  Data ReadList(const char* closer, bool in_annotation, int depth) {
    if (depth > kMaxNesting) {
      throw FormatError(absl::StrCat("brackets nest past the limit of ", kMaxNesting));
    }
    Data data;
    while (!tokens_.Accept(closer)) {
      data.push_back(ReadDatum(in_annotation, depth));
      if (tokens_.Accept(",")) continue;
      tokens_.Expect(closer);
      break;
    }
    return data;
  }

  Datum ReadSet(int depth) {
    Data members = ReadList("}", /*in_annotation=*/false, depth + 1);
    std::ranges::sort(members, {}, &Datum::number);
    IntervalSet set;
    for (const auto [kind, number] : members) {
      if (kind != Kind::kNumber) return {Kind::kOther};
      if (set.empty() || set.back().high + 1 < number) set.push_back({number, number});
      set.back().high = number;
    }
    return Keep(Kind::kSet, document_.sets, std::move(set));
  }

  Datum ReadNamed(bool in_annotation, int depth) {
    std::string name = tokens_.Name("a value");
    if (in_annotation && tokens_.Accept("(")) {
      return Keep(Kind::kAnnotation, document_.annotations,
                  Annotation{std::move(name), ReadList(")", in_annotation, depth + 1)});
    }
    const auto found = names_.find(name);
    if (found == names_.end()) {
      if (name == "true" || name == "false") return {Kind::kNumber, name == "true" ? 1 : 0};
      if (!in_annotation) throw FormatError(Quote(name) + " is not declared");
      return Keep(Kind::kAnnotation, document_.annotations, Annotation{std::move(name)});
    }
    if (found->second.kind != Kind::kArray || !tokens_.Accept("[")) return found->second;
    const Data& array = document_.arrays[found->second.number];
    const int64_t index = tokens_.Integer("an index");
    if (index < 1 || index > std::ssize(array)) {
      throw FormatError(absl::StrCat(Quote(name), " has no entry ", index));
    }
    tokens_.Expect("]");
    return array[index - 1];
  }

  Datum ReadDatum(bool in_annotation = false, int depth = 0) {
    if (tokens_.kind() == Tokens::Kind::kInteger) {
      const int64_t low = tokens_.Integer("a number");
      if (!tokens_.Accept("..")) return {Kind::kNumber, low};
      const int64_t high = tokens_.Integer("the end of a range");
      return Keep(Kind::kSet, document_.sets,
                  low <= high ? IntervalSet{{low, high}} : IntervalSet());
    }
    if (tokens_.kind() == Tokens::Kind::kString) {
      return Keep(Kind::kString, document_.strings, tokens_.String());
    }
    if (tokens_.kind() == Tokens::Kind::kFloat) {
      tokens_.Next();
      if (!tokens_.Accept("..")) return {Kind::kOther};
      if (tokens_.kind() != Tokens::Kind::kFloat) tokens_.Fail("the end of a range");
      tokens_.Next();
      return {Kind::kOther};
    }
    if (tokens_.Accept("{")) return ReadSet(depth);
    if (!tokens_.Accept("[")) return ReadNamed(in_annotation, depth);
    return Keep(Kind::kArray, document_.arrays, ReadList("]", in_annotation, depth + 1));
  }

  // Calls visit(name, arguments) on each.
  template <typename Visit>
  void ReadAnnotations(Visit visit) {
    while (tokens_.Accept("::")) {
      std::string name;
      if (tokens_.kind() == Tokens::Kind::kString) {
        tokens_.Next();
      } else {
        name = tokens_.Name("an annotation");
      }
      visit(name, tokens_.Accept("(") ? ReadList(")", /*in_annotation=*/true, 1) : Data());
    }
  }

  void SkipPredicate() {
    while (!tokens_.Accept(")")) {
      if (tokens_.kind() == Tokens::Kind::kEnd) tokens_.Fail("the end of a predicate");
      tokens_.Next();
    }
  }

  void ReadConstraint() {
    Constraint constraint = {.predicate = tokens_.Name("a predicate"), .line = line_};
    tokens_.Expect("(");
    constraint.arguments = ReadList(")", /*in_annotation=*/false, 0);
    ReadAnnotations([&](const std::string& name, const Data& arguments) {
      if (name == "defines_var" && arguments.size() == 1 && arguments[0].is_variable()) {
        constraint.defines = static_cast<int>(arguments[0].number);
      }
      if (name == "mzn_constraint_name" && Are(arguments, {Kind::kString})) {
        constraint.name = document_.strings[arguments[0].number];
      }
    });
    document_.constraints.push_back(std::move(constraint));
  }

  Type ReadType() {
    Type type = {.is_variable = tokens_.Accept("var")};
    if (tokens_.Accept("set")) {
      if (type.is_variable) {
        throw FormatError(
            "set variables are not supported; compile with --solver trailbound, which turns them "
            "into Booleans");
      }
      tokens_.Expect("of");
    }
    if (tokens_.Accept("int")) return type;
    if (tokens_.Accept("bool")) return {type.is_variable, true, {{0, 1}}};
    const bool is_float = tokens_.Accept("float");
    if (!is_float &&
        (tokens_.kind() == Tokens::Kind::kName || tokens_.kind() == Tokens::Kind::kEnd)) {
      tokens_.Fail("a declaration, 'constraint' or 'solve'");
    }
    const Datum domain = is_float ? Datum{Kind::kOther} : ReadDatum();
    if (domain.kind == Kind::kSet) {
      type.domain = std::move(document_.sets.back());
      document_.sets.pop_back();
    } else if (domain.kind != Kind::kOther) {
      throw FormatError("a domain must be a range or a set");
    } else if (type.is_variable) {
      throw FormatError("float variables are not supported; scale them to integers");
    }
    return type;
  }

  Datum NewVariable(Declaration declaration) {
    if (document_.variables.size() == kMaxVariables) {
      throw FormatError(absl::StrCat("there are more variables than the limit of ", kMaxVariables));
    }
    return Keep(Kind::kVariable, document_.variables, std::move(declaration));
  }

  // What is assigned to a variable takes on its domain.
  void Restrict(Datum value, const IntervalSet& domain) {
    if (value.is_variable()) {
      IntervalSet& own = document_.variables[value.number].domain;
      own = Intersection(own, domain);
    } else if (value.kind != Kind::kNumber) {
      throw FormatError("a variable must equal an integer, a Boolean or a variable", line_);
    } else if (!expr::Contains(domain, value.number)) {
      document_.constraints.push_back({"bool_eq", {{.number = 0}, {.number = 1}}, -1, line_});
    }
  }

  std::vector<Interval> IndexSets(const Data& arguments, std::optional<int64_t> length) const {
    std::vector<Interval> index_sets;
    Wide size = 1;
    if (arguments.size() == 1 && arguments[0].kind == Kind::kArray) {
      for (const Datum range : document_.arrays[arguments[0].number]) {
        if (range.kind != Kind::kSet || document_.sets[range.number].size() > 1) {
          throw FormatError("an index set must be a range");
        }
        const IntervalSet& set = document_.sets[range.number];
        const Interval ends = index_sets.emplace_back(set.empty() ? Interval{1, 0} : set[0]);
        size = Saturate(size * (ends.high - ends.low + 1));
      }
    }
    if (index_sets.empty() || size != length) {
      throw FormatError("the index sets of output_array do not fit the array");
    }
    return index_sets;
  }

  std::optional<int64_t> ReadArrayLength() {
    if (!tokens_.Accept("array")) return std::nullopt;
    for (const char* text : {"[", "1", ".."}) tokens_.Expect(text);
    const int64_t length = tokens_.Integer("the length of an array");
    for (const char* text : {"]", "of"}) tokens_.Expect(text);
    return length;
  }

  void ReadDeclaration() {
    const std::optional<int64_t> length = ReadArrayLength();
    const Type type = ReadType();
    tokens_.Expect(":");
    const std::string name = tokens_.Name("a name");
    std::optional<Output> output;
    Declaration declaration = {name, type.domain, line_};
    ReadAnnotations([&](const std::string& annotation, const Data& arguments) {
      ReadStated(annotation, arguments, declaration);
      if (annotation == "output_var" && !length) output = {name, type.is_boolean};
      if (annotation == "output_array") {
        output = {name, type.is_boolean, IndexSets(arguments, length)};
      }
    });
    Datum value;
    if (tokens_.Accept("=")) {
      value = ReadDatum();
    } else if (type.is_variable && !length) {
      value = NewVariable(std::move(declaration));
    } else {
      tokens_.Fail("'=' and a value");
    }
    if (length &&
        (value.kind != Kind::kArray || std::ssize(document_.arrays[value.number]) != *length)) {
      throw FormatError(absl::StrCat(Quote(name), " must have ", *length, " entries"), line_);
    }
    if (type.is_variable || output) {
      const Data entries = length ? document_.arrays[value.number] : Data{value};
      for (const Datum entry : entries) Restrict(entry, type.domain);
      if (output) document_.outputs.emplace_back(*std::move(output)).entries = entries;
    }
    if (!names_.emplace(name, value).second) {
      throw FormatError(Quote(name) + " is declared twice", line_);
    }
  }

  void ReadTerm(const Data& arguments) {
    const bool is_whole =
        Are(arguments, {Kind::kVariable, Kind::kNumber, Kind::kString, Kind::kNumber}) ||
        Are(arguments, {Kind::kNumber, Kind::kNumber, Kind::kString, Kind::kNumber});
    if (!is_whole || arguments[3].number < 0 || arguments[3].number > INT32_MAX)
      throw FormatError(
          "trailbound_term takes an integer, a weight, a name and a priority of 0 or more");
    const TermLabel label = {document_.strings[arguments[2].number],
                             static_cast<int>(arguments[3].number)};
    CheckUtf8(label.name);
    document_.terms.push_back({arguments[0], arguments[1].number, label});
  }

  void ReadGoal() {
    document_.solve_line = tokens_.line();
    ReadAnnotations([&](const std::string& name, Data arguments) {
      if (name == "trailbound_model" && Are(arguments, {Kind::kString, Kind::kNumber})) {
        CheckUtf8(document_.name = document_.strings[arguments[0].number]);
        document_.decimals =
            static_cast<int>(std::clamp<int64_t>(arguments[1].number, -1, kMaxDecimals + 1));
      } else if (name == "trailbound_forbidden" && Are(arguments, {Kind::kNumber})) {
        document_.forbidden = arguments[0].number;
      } else if (name == "trailbound_term") {
        ReadTerm(arguments);
      } else {
        document_.solve_annotations.push_back(
            Keep(Kind::kAnnotation, document_.annotations, Annotation{name, std::move(arguments)}));
      }
    });
    if (tokens_.Accept("minimize")) {
      document_.goal = Goal::kMinimize;
    } else if (tokens_.Accept("maximize")) {
      document_.goal = Goal::kMaximize;
    } else if (!tokens_.Accept("satisfy")) {
      tokens_.Fail("'satisfy', 'minimize' or 'maximize'");
    }
    if (document_.goal != Goal::kSatisfy) document_.objective = ReadDatum();
    if (document_.objective.kind > Kind::kVariable) {
      throw FormatError("the objective must be an integer");
    }
    tokens_.Expect(";");
  }

  Tokens tokens_;
  Document document_;
  std::unordered_map<std::string, Datum> names_;
  int64_t line_ = 1;  // Where the item at hand begins.
};

}  // namespace

Document Parse(Scanner& in) { return DocumentParser(in).Run(); }

IntervalSet Intersection(const IntervalSet& a, const IntervalSet& b) {
  IntervalSet both;
  for (size_t i = 0, j = 0; i < a.size() && j < b.size(); ++(a[i].high < b[j].high ? i : j)) {
    const Interval shared = {std::max(a[i].low, b[j].low), std::min(a[i].high, b[j].high)};
    if (shared.low <= shared.high) both.push_back(shared);
  }
  return both;
}

}  // namespace trailbound::internal::flatzinc
