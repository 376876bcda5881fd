// Solution files: one value a variable, as an index, a name, or `variable=value`.
#include <algorithm>
#include <optional>
#include <string>
#include <unordered_map>

#include "absl/strings/str_cat.h"
#include "formats/readers.h"
#include "formats/text/error.h"
#include "formats/text/text.h"

namespace trailbound::internal {
namespace {

class SolutionReader {
 public:
  SolutionReader(Scanner& in, const Problem& problem, const flatzinc::SolutionLayout* layout)
      : in_(in), problem_(problem), layout_(layout), values_(problem.variables.size(), -1) {
    for (VarId x = 0; x < problem.num_variables(); ++x) {
      if (!problem.variables[x].name.empty()) named_.emplace(problem.variables[x].name, x);
    }
  }

  Assignment Read(bool partial) {
    if (layout_ != nullptr) return ReadByLayout(partial);
    VarId next = 0;
    for (; next < problem_.num_variables() && !in_.AtEnd(); ++next) {
      const std::string_view word = in_.Word("a value");
      const bool is_name = IndexOfName(next, word).has_value();
      if (TakePair(word)) continue;
      if (!is_name && word.find('=') != std::string_view::npos) RefusePair(word);
      if (partial && word == "?" && !is_name) continue;
      Set(next, word, /*prefer_name=*/false);
    }
    if (!partial && next < problem_.num_variables()) RefuseCount(next, problem_.num_variables());
    in_.ExpectEnd("one value for each variable");
    return std::move(values_);
  }

 private:
  Assignment ReadByLayout(bool partial) {
    for (int64_t place = 0; !in_.AtEnd(); ++place) {
      const std::string_view word = in_.Word("a value");
      if (TakePair(word) || (partial && word == "?")) continue;
      if (word.find('=') != std::string_view::npos) RefusePair(word);
      const ValueIndex listed = ToInteger(word, "a value's index", 0, kMaxInteger);
      const auto x = static_cast<VarId>(place);
      if (place < layout_->num_decisions)
        Set(x, absl::StrCat(layout_->IndexOfListed(x, listed)), false);
    }
    const auto num_needed = problem_.num_variables() - std::ssize(layout_->followers);
    const auto followers = values_.begin() + layout_->num_decisions;
    const auto is_given = [](ValueIndex a) { return a >= 0; };
    const auto num_given =
        std::count_if(values_.begin(), followers, is_given) +
        std::count_if(followers + std::ssize(layout_->followers), values_.end(), is_given);
    if (num_given == num_needed) layout_->Complete(problem_, values_);
    if (num_given < num_needed && !partial) RefuseCount(num_given, num_needed);
    return std::move(values_);
  }

  [[noreturn]] static void RefusePair(std::string_view word) {
    throw FormatError("no variable is named " + Quote(word.substr(0, word.find('='))));
  }
  [[noreturn]] static void RefuseCount(int64_t given, int64_t needed) {
    throw FormatError(absl::StrCat("the solution has ", given, " values, but the model has ",
                                   needed, " variables"));
  }

  int NumNames(VarId x) const { return problem_.SizesOf({x})[0]; }

  std::optional<int> IndexOfName(VarId x, std::string_view word) const {
    const std::vector<std::string>& names = problem_.variables[x].value_names;
    if (names.empty()) return NumberedName(word, "v", NumNames(x));
    const auto found = std::ranges::find(names, word);
    if (found == names.end()) return std::nullopt;
    return static_cast<int>(found - names.begin());
  }

  // A variable with no name goes by its index, as we print it, or by toulbar2's x0, x1...
  std::optional<VarId> VariableOf(std::string_view word) const {
    if (const auto found = named_.find(word); found != named_.end()) return found->second;
    const auto x = NumberedName(word, word.starts_with('x') ? "x" : "", problem_.num_variables());
    return x && problem_.variables[*x].name.empty() ? x : std::nullopt;
  }

  bool TakePair(std::string_view word) {
    const size_t equals = word.find('=');
    if (equals == std::string_view::npos) return false;
    const std::optional<VarId> x = VariableOf(word.substr(0, equals));
    if (x) Set(*x, word.substr(equals + 1), /*prefer_name=*/true);
    return x.has_value();
  }

  // A bare number is an index wherever it can be one, because that is what we write.
  void Set(VarId x, std::string_view word, bool prefer_name) {
    if (values_[x] >= 0) throw FormatError(absl::StrCat("variable ", x, " has two values"));
    const ValueIndex size = problem_.variables[x].size;
    std::optional<int> a = prefer_name ? std::nullopt : NumberedName(word, "", NumNames(x));
    if (!a) a = IndexOfName(x, word);
    values_[x] =
        static_cast<ValueIndex>(a ? *a : ToInteger(word, "a value of the variable", 0, size - 1));
  }

  Scanner& in_;
  const Problem& problem_;
  const flatzinc::SolutionLayout* layout_;
  std::unordered_map<std::string_view, VarId> named_;
  Assignment values_;
};

}  // namespace

Assignment ReadAssignment(Scanner& in, const Problem& problem, bool may_be_partial,
                          const flatzinc::SolutionLayout* layout) {
  return SolutionReader(in, problem, layout).Read(may_be_partial);
}

}  // namespace trailbound::internal
