#include "api/model/names.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_cat.h"
#include "api/errors.h"

namespace trailbound {
namespace {

// A stand-in is this byte and a hash. A model refuses two names with one hash.
constexpr uint64_t kStandInByte = 0x81;
constexpr int kHashBits = 56;

}  // namespace

Value Named(std::string_view name) {
  uint64_t hash = name.size();
  for (const unsigned char byte : name) hash = internal::Scramble(hash) ^ byte;
  return static_cast<Value>(kStandInByte << kHashBits |
                            internal::Scramble(hash) >> (64 - kHashBits));
}

namespace api {

bool IsStandIn(Value value) { return static_cast<uint64_t>(value) >> kHashBits == kStandInByte; }

ScopeNames::ScopeNames(const ModelData& data, internal::build::Scope& scope,
                       std::vector<std::string>& warnings)
    : data_(data), scope_(scope), warnings_(warnings) {
  const ValueList* last = nullptr;
  for (const internal::VarId x : scope.variables) {
    const ValueList* names = data.NamesOf(x);
    has_unnamed_ |= names == nullptr;
    if (names == nullptr || names == last) continue;
    last = names;
    for (Value a = 0; a < names->values.size(); ++a) {
      const Value stand_in = names->values[a];
      if (a == stand_ins_.size()) stand_ins_.push_back(stand_in);
      if (stand_ins_[a] != stand_in) stand_ins_[a] = 0;
      agree_ &= numbers_.try_emplace(stand_in, a).first->second == a && stand_ins_[a] != 0;
    }
  }
}

template <typename Chosen>
void ScopeNames::UseStandIns(Chosen chosen) {
  scope_.values = data_.ValuesOfEach(scope_.variables);
  for (int i = 0; i < scope_.arity(); ++i) {
    const ValueList* names = data_.NamesOf(scope_.variables[i]);
    if (names == nullptr) continue;
    for (Value& value : scope_.values[i]) {
      if (chosen(names->values[value], value)) value = names->values[value];
    }
  }
}

void ScopeNames::Compare() {
  if (has_unnamed_ && !numbers_.empty()) {
    warnings_.push_back(absl::StrCat(
        "some of its variables name their values and some do not, so ",
        agree_ ? "a name is compared with a number by its place" : "no name equals any number"));
  }
  if (!agree_) UseStandIns([](Value, Value) { return true; });
}

void ScopeNames::Check(const std::vector<Value>& mentioned) {
  for (const Value value : mentioned) {
    if (!IsStandIn(value) || data_.value_names.contains(value)) continue;
    const auto is_its_number = [&](internal::VarId x) { return data_.Find(x, value).has_value(); };
    if (std::ranges::none_of(scope_.variables, is_its_number)) {
      Refuse("no variable of the model has a value of the name given");
    }
  }
  const auto unclear = std::ranges::find_if(mentioned, [&](Value value) {
    return value >= 0 && value < stand_ins_.size() && stand_ins_[value] == 0;
  });
  if (unclear != mentioned.end()) {
    warnings_.push_back(absl::StrCat("its variables have different names for the value ", *unclear,
                                     ", which is taken by number; give a name to go by name"));
  }
}

void ScopeNames::Match(const std::vector<Value>& mentioned) {
  Check(mentioned);
  if ((agree_ && !has_unnamed_) || std::ranges::none_of(mentioned, IsStandIn)) return;
  const std::set<Value> wanted(mentioned.begin(), mentioned.end());
  UseStandIns([&](Value stand_in, Value number) {
    if (wanted.contains(stand_in) && wanted.contains(number)) {
      Refuse(absl::StrCat("the value ", data_.DescribeValue(stand_in), " is also given as ", number,
                          "; give names alone"));
    }
    return wanted.contains(stand_in);
  });
}

Value ScopeNames::Spell(Value value) const {
  if (!agree_ || has_unnamed_) return value;
  const auto found = numbers_.find(value);
  return found == numbers_.end() ? value : found->second;
}

}  // namespace api
}  // namespace trailbound
