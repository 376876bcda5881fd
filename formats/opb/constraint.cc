#include "formats/opb/constraint.h"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <map>
#include <optional>
#include <string_view>
#include <utility>

#include "absl/strings/str_cat.h"
#include "formats/text/error.h"
#include "formats/text/scanner.h"
#include "model/builders.h"

namespace trailbound::internal {
namespace {

using BigInteger = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                 boost::multiprecision::et_off>;

// Up to so many variables, a constraint that is no row becomes a table.
constexpr size_t kMaxTabulatedArity = 10;
constexpr int kMaxExponent = 400;

// digits * 10^exponent, where a negative exponent is as near zero as can be.
struct BigDecimal {
  BigInteger digits;
  int exponent = 0;

  BigInteger Scaled(int decimals) const {
    const int shift = exponent + decimals;
    return shift == 0 ? digits : digits * pow(BigInteger(10), shift);
  }
};

// `text` is spelt as a number.
BigDecimal ToBigDecimal(std::string_view text) {
  BigDecimal number;
  const size_t mark = text.find_first_of("eE");
  if (mark != std::string_view::npos) {
    number.exponent = static_cast<int>(
        ToInteger(text.substr(mark + 1), "an exponent", -kMaxExponent, kMaxExponent));
  }
  bool past_point = false;
  for (const char c : text.substr(0, mark)) {
    past_point |= c == '.';
    if (!Scanner::IsDigit(c)) continue;
    number.digits = number.digits * 10 + (c - '0');
    number.exponent -= past_point ? 1 : 0;
  }
  for (; number.exponent < 0 && number.digits % 10 == 0; ++number.exponent) number.digits /= 10;
  if (text.starts_with('-')) number.digits = -number.digits;
  return number;
}

struct BigTerm {
  int position;
  ValueIndex value;
  BigInteger weight;
};

// The terms sum to at least `degree`.
struct AtLeast {
  std::vector<BigTerm> terms;
  BigInteger degree;

  BigInteger Magnitude() const {
    BigInteger total = 0;
    for (const BigTerm& term : terms) total += abs(term.weight);
    return total;
  }
  bool FitsARow() const { return Magnitude() < kMaxRowSum && abs(degree) < kMaxRowSum; }

  // Leaves one positive term a variable, in increasing order of weight.
  void Normalize() {
    std::map<int, BigInteger> weight_of_one;
    for (const BigTerm& term : terms) {
      weight_of_one[term.position] += term.value == 1 ? term.weight : -term.weight;
      if (term.value == 0) degree -= term.weight;
    }
    terms.clear();
    for (const auto& [position, weight] : weight_of_one) {
      if (weight < 0) degree -= weight;
      if (weight != 0) terms.push_back({position, weight > 0 ? 1 : 0, abs(weight)});
    }
    std::stable_sort(terms.begin(), terms.end(),
                     [](const BigTerm& a, const BigTerm& b) { return a.weight < b.weight; });
  }

  // A weight above the degree does no more than the degree does; and one above the slack, which
  // cannot be spared, does no more than the slack and one.
  void Saturate() {
    if (degree <= 0 || degree > Magnitude()) {
      degree = degree <= 0 ? 0 : 1;
      terms.clear();
    }
    for (BigTerm& term : terms) term.weight = std::min(term.weight, degree);
    const BigInteger needed = Magnitude() - degree + 1;
    for (BigTerm& term : terms) {
      if (term.weight <= needed) continue;
      degree -= term.weight - needed;
      term.weight = needed;
    }
  }

  // When the heavy terms are multiples of a unit that outweighs all the light ones, these only
  // break ties, and any other unit that outweighs them does as well.
  void ShrinkUnits() {
    std::vector<BigInteger> units(terms.size() + 1);
    for (size_t i = terms.size(); i-- > 0;) units[i] = gcd(units[i + 1], terms[i].weight);
    BigInteger light = 0;
    for (size_t i = 0; i < terms.size() && degree > 0; light += terms[i++].weight) {
      const BigInteger unit = units[i];
      const BigInteger smaller = light + 1;
      if (unit <= smaller) continue;
      degree = degree / unit * smaller + std::min<BigInteger>(degree % unit, smaller);
      for (size_t j = i; j < terms.size(); ++j) {
        terms[j].weight = terms[j].weight / unit * smaller;
        units[j] = units[j] / unit * smaller;
      }
    }
  }

  // The same solutions with smaller numbers, unless they are small already.
  bool Reduce() {
    if (FitsARow()) return true;
    Normalize();
    for (int round = 0; round < 2; ++round) {
      ShrinkUnits();
      Saturate();
    }
    return FitsARow();
  }
};

class PbTranslator {
 public:
  PbTranslator(const PbConstraint& constraint, ProblemBuilder& builder)
      : builder_(builder), cost_(constraint.cost) {
    const std::string& relation = constraint.relation;
    allows_less_ = relation[0] == '<' || relation == "!=";
    allows_more_ = relation[0] == '>' || relation == "!=";
    allows_equal_ = relation.back() == '=' && relation != "!=";

    const BigDecimal right = ToBigDecimal(constraint.right);
    std::vector<BigDecimal> numbers;
    int decimals = std::max(0, -right.exponent);
    for (const PbConstraint::Term& term : constraint.terms) {
      decimals = std::max(decimals, -numbers.emplace_back(ToBigDecimal(term.coefficient)).exponent);
    }
    target_ = right.Scaled(decimals);
    std::map<VarId, int> positions;
    for (size_t i = 0; i < numbers.size(); ++i) {
      const PbConstraint::Term& term = constraint.terms[i];
      if (term.variable < 0) {
        target_ -= numbers[i].Scaled(decimals);
        continue;
      }
      const auto [entry, is_new] = positions.try_emplace(term.variable, scope_.size());
      if (is_new) scope_.push_back(term.variable);
      terms_.push_back({entry->second, term.value, numbers[i].Scaled(decimals)});
    }
  }

  void Add() {
    const bool is_range = !allows_less_ || !allows_more_;
    if (is_range && !scope_.empty() && (AddAsWritten() || AddReducedSides())) return;
    if (scope_.size() <= kMaxTabulatedArity) return AddTable();
    if (is_range || !AddNotEqual()) {
      throw FormatError("the coefficients, even when reduced, add up past the limit of 2^60");
    }
  }

 private:
  // sign * (the sum - the target) >= margin.
  AtLeast Side(int sign, int margin) const {
    AtLeast side = {terms_, sign * target_ + margin};
    for (BigTerm& term : side.terms) term.weight *= sign;
    return side;
  }

  build::Penalty PenaltyOf(SignedCost cost) {
    if (cost == kInfiniteCost) return {};
    return {builder_.Shifted(cost), Row::Shape::kStep};
  }

  void Append(build::Result function) {
    if (!function.ok()) throw FormatError(std::string(function.status().message()));
    builder_.problem().functions.push_back(*std::move(function));
  }

  bool AddAsWritten() {
    if (!Side(1, 0).FitsARow()) return false;
    std::vector<build::Item> items;
    items.reserve(terms_.size());
    for (const BigTerm& term : terms_) {
      items.push_back({term.position, term.value, static_cast<int64_t>(term.weight)});
    }
    const int margin = allows_equal_ ? 0 : 1;
    build::Range range;
    if (!allows_less_) range.low = static_cast<int64_t>(target_) + margin;
    if (!allows_more_) range.high = static_cast<int64_t>(target_) - margin;
    Append(build::WeightedItems(build::ScopeOf(builder_.problem(), scope_), items, range,
                                PenaltyOf(cost_)));
    return true;
  }

  // No assignment breaks both sides, so a soft constraint is paid for once.
  bool AddReducedSides() {
    const int margin = allows_equal_ ? 0 : 1;
    std::vector<std::pair<AtLeast, SignedCost>> sides;
    if (!allows_less_) sides.emplace_back(Side(1, margin), cost_);
    if (!allows_more_) sides.emplace_back(Side(-1, margin), cost_);
    return AddRows(std::move(sides));
  }

  // The new variable is a function of the others, so it adds no solutions.
  bool AddNotEqual() {
    BigInteger unit = abs(target_);
    for (const BigTerm& term : terms_) unit = gcd(unit, abs(term.weight));
    if (unit > 1) {
      target_ /= unit;
      for (BigTerm& term : terms_) term.weight /= unit;
    }
    const BigInteger escape = Side(1, 0).Magnitude() + abs(target_) + 1;
    const auto unless = [&, position = static_cast<int>(scope_.size())](int value, AtLeast side) {
      side.terms.push_back({position, value, escape});
      return side;
    };
    const std::string name = absl::StrCat("above>", builder_.num_variables());
    scope_.push_back(builder_.AddVariable({.size = 2, .name = name}));
    return AddRows({{unless(0, Side(1, 1)), kInfiniteCost},
                    {unless(1, Side(-1, 0)), kInfiniteCost},
                    {unless(1, Side(-1, 1)), cost_}});
  }

  bool AddRows(std::vector<std::pair<AtLeast, SignedCost>> sides) {
    std::vector<Row> rows;
    for (auto& [side, cost] : sides) {
      if (!side.Reduce()) return false;
      const build::Penalty penalty = PenaltyOf(cost);
      Row& row = rows.emplace_back(Row{{},
                                       static_cast<int64_t>(side.degree),
                                       kMaxRowSum,
                                       penalty.weight,
                                       penalty.weight,
                                       penalty.shape});
      for (const BigTerm& term : side.terms) {
        row.terms.push_back({term.position, term.value, static_cast<int64_t>(term.weight)});
      }
    }
    Append(build::FromRows(build::ScopeOf(builder_.problem(), scope_), std::move(rows)));
    return true;
  }

  void AddTable() {
    const size_t arity = scope_.size();
    std::vector<SignedCost> costs(size_t{1} << arity);
    builder_.Charge(std::ssize(costs));
    for (size_t tuple = 0; tuple < costs.size(); ++tuple) {
      BigInteger sum = 0;
      for (const BigTerm& term : terms_) {
        if ((tuple >> (arity - 1 - term.position) & 1) == term.value) sum += term.weight;
      }
      const bool holds = sum < target_   ? allows_less_
                         : sum > target_ ? allows_more_
                                         : allows_equal_;
      costs[tuple] = holds ? 0 : cost_;
    }
    if (arity == 0 && costs[0] == 0) return;
    builder_.AddTable(scope_, builder_.Dense(builder_.problem().SizesOf(scope_), costs));
  }

  ProblemBuilder& builder_;
  SignedCost cost_;
  bool allows_less_;
  bool allows_more_;
  bool allows_equal_;
  std::vector<VarId> scope_;
  std::vector<BigTerm> terms_;
  BigInteger target_;
};

}  // namespace

void AddPbConstraint(const PbConstraint& constraint, ProblemBuilder& builder) {
  PbTranslator(constraint, builder).Add();
}

}  // namespace trailbound::internal
