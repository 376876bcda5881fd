// Between the user's costs and the problem's. What does not convert exactly throws (see errors.h).
#ifndef TRAILBOUND_API_MODEL_UNITS_H_
#define TRAILBOUND_API_MODEL_UNITS_H_

#include <optional>

#include "model/problem.h"
#include "trailbound/cost.h"

namespace trailbound::api {

// What a Cost keeps to itself.
struct CostAccess {
  static bool IsMinusInfinity(const Cost& cost) { return cost.is_forbidden() && cost.digits_ < 0; }
  // For a number with more decimals than a Cost holds: its digits up to there.
  static std::optional<Cost::Digits> TooFine(const Cost& cost) {
    if (cost.kind_ != Cost::Kind::kTooFine) return std::nullopt;
    return cost.digits_;
  }
};

// Reads the costs of one function, times 10^decimals, and keeps the largest error of rounding.
class CostReader {
 public:
  enum class Mode {
    kExact,  // Refuses a cost with too many decimals.
    kRound,
    kMark,  // Reads such a cost as 1 and other numbers as 0, to count how often they are paid.
  };

  CostReader(const internal::Units& units, Mode mode) : units_(units), mode_(mode) {}

  // In [0, kForbidden]. Penalties have no direction and no offset.
  internal::Cost Penalty(const Cost& penalty);
  // A table's entry in the direction of minimising: kForbidden, or a number of either sign.
  internal::Cost Entry(const Cost& entry);

  // The most that paying `times` of the costs read can differ from paying them unrounded.
  Cost Error(internal::Cost times) const;

 private:
  internal::Cost Number(const Cost& cost);
  std::optional<Cost::Digits> Rounded(const Cost& cost);

  internal::Units units_;
  Mode mode_;
  Cost::Digits error_ = 0;  // Times 10^Cost::kMaxDecimals.
};

Cost UserPenalty(const internal::Units& units, internal::Cost penalty);

// The internal upper bound that admits just the totals strictly better than `bound`.
internal::Cost InternalBound(const internal::Units& units, const Cost& bound);

// A total, or a bound on totals. From kMaxCost on, that is Forbidden().
Cost UserTotal(const internal::Units& units, internal::Cost total);

// A term of the objective, from its internal cost plus its share of the offset.
Cost UserTerm(const internal::Units& units, internal::Wide term);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_UNITS_H_
