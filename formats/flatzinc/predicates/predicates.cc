#include "formats/flatzinc/predicates/predicates.h"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "formats/text/error.h"

namespace trailbound::internal::flatzinc {
namespace {

bool Fits(const Document& document, Datum datum, char letter) {
  if (absl::ascii_isupper(letter)) {
    return datum.kind == Datum::Kind::kArray &&
           std::ranges::all_of(document.arrays[datum.number], [&](Datum entry) {
             return Fits(document, entry, absl::ascii_tolower(letter));
           });
  }
  if (letter == 's') return datum.kind == Datum::Kind::kSet;
  if (letter == 't') return datum.kind == Datum::Kind::kString;
  if (letter == 'n') return datum.kind == Datum::Kind::kNumber;
  if (datum.kind > Datum::Kind::kVariable) return false;
  return letter != 'b' || (document.HullOf(datum).low >= 0 && document.HullOf(datum).high <= 1);
}

std::string DescribeLetter(char letter) {
  const char lower = absl::ascii_tolower(letter);
  const char* noun = lower == 's'   ? "fixed set"
                     : lower == 'n' ? "fixed integer"
                     : lower == 't' ? "string"
                     : lower == 'b' ? "Boolean"
                                    : "integer";
  if (lower != letter) return absl::StrCat("an array of ", noun, "s");
  return absl::StrCat(noun[0] == 'i' ? "an " : "a ", noun);
}

using Catalogue = std::unordered_map<std::string_view, const Predicate*>;

Statement ToStatement(const Document& document, const Catalogue& catalogue, Constraint constraint) {
  Statement statement = {.arguments = std::move(constraint.arguments),
                         .defines = constraint.defines,
                         .line = constraint.line,
                         .name = std::move(constraint.name)};
  const std::string quoted = Quote(constraint.predicate);
  std::string_view name = constraint.predicate;
  statement.is_half = name.ends_with("_imp");
  bool is_controlled = statement.is_half || name.ends_with("_reif");
  if (is_controlled) name = name.substr(0, name.rfind('_'));
  const auto found = catalogue.find(name);
  if (found == catalogue.end() || (is_controlled && !found->second->is_total)) {
    throw FormatError("the constraint " + quoted + " is not supported; " +
                      (name.find("float") != std::string_view::npos
                           ? "scale floats to integers"
                           : "compile the model with --solver trailbound"));
  }
  statement.predicate = found->second;
  std::string signature(statement.predicate->signature);
  // The connectives are reified without a suffix.
  is_controlled |= statement.arguments.size() == signature.size() + 1 &&
                   (name.ends_with("_and") || name.ends_with("or"));
  if (is_controlled) signature += 'b';
  if (statement.arguments.size() != signature.size()) {
    throw FormatError(absl::StrCat(quoted, " takes ", signature.size(), " arguments"));
  }
  for (size_t i = 0; i < signature.size(); ++i) {
    if (Fits(document, statement.arguments[i], signature[i])) continue;
    throw FormatError(absl::StrCat("argument ", i + 1, " of ", quoted, " must be ",
                                   DescribeLetter(signature[i])));
  }
  if (is_controlled) {
    const Datum control = statement.arguments.back();
    statement.arguments.pop_back();
    if (control.is_variable() || control.number == 0) statement.control = control;
  }
  if (statement.predicate->linear != nullptr) {
    statement.linear = statement.predicate->linear({document, statement});
    std::erase_if(statement.linear.terms, [](const auto& term) { return term.coefficient == 0; });
  }
  return statement;
}

}  // namespace

std::optional<Datum> Statement::result() const {
  const size_t place = predicate->signature.find('r');
  return place == std::string_view::npos ? std::nullopt : std::optional(arguments[place]);
}

size_t Call::Length(std::initializer_list<int> arrays) const {
  const size_t length = Array(*arrays.begin()).size();
  for (const int i : arrays) {
    if (Array(i).size() == length) continue;
    throw FormatError("the arrays of " + Quote(statement.predicate->name) + " differ in length");
  }
  return length;
}

std::vector<Node> Call::Operands(int i) const {
  std::vector<Node> nodes;
  nodes.reserve(Array(i).size());
  for (const Datum entry : Array(i)) nodes.push_back(target->NodeOf(entry));
  return nodes;
}

std::vector<Statement> TakeStatements(Document& document, Scanner& in) {
  Catalogue catalogue;
  for (const auto predicates :
       {Builtins(), Globals(), Automata(), SoftGlobals(), StoredPredicates()}) {
    for (const Predicate& predicate : predicates) catalogue[predicate.name] = &predicate;
  }
  std::vector<Statement> statements;
  statements.reserve(document.constraints.size());
  for (Constraint& constraint : std::exchange(document.constraints, {})) {
    const int64_t line = constraint.line;
    for (const auto [kind, place] : constraint.arguments) {
      in.Spend(kind == Datum::Kind::kArray ? std::ssize(document.arrays[place]) : 1);
    }
    try {
      statements.push_back(ToStatement(document, catalogue, std::move(constraint)));
    } catch (const FormatError& error) {
      throw FormatError(error.what(), line);
    }
  }
  return statements;
}

}  // namespace trailbound::internal::flatzinc
