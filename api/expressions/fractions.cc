#include "api/expressions/fractions.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "api/errors.h"
#include "api/model/names.h"
#include "api/model/units.h"
#include "model/expressions/graph.h"

namespace trailbound::api {
namespace {

double Approximately(const Cost& cost) {
  const std::optional<Cost::Digits> cut = CostAccess::TooFine(cost);
  return (cut ? Cost::Decimal(*cut, Cost::kMaxDecimals) : cost).ToDouble();
}

class UnitScaler {
 public:
  UnitScaler(const ModelData& data, Draft& draft)
      : data_(data), draft_(draft), program_(draft.program), is_fractional_(program_.size()) {
    for (int s = 0; s < program_.size(); ++s) {
      is_fractional_[s] =
          OpAt(s) == Op::kFraction || OpAt(s) == Op::kFractions ||
          std::ranges::any_of(program_.OperandsOf(s), [&](int o) { return is_fractional_[o]; });
    }
  }

  Scaling Run(const Cost& weight) && {
    open_ = {{draft_.root, weight, kNoFrame}};
    for (int64_t parts = 0; !open_.empty(); ++parts) {
      if (parts > internal::kMaxExpansion) Refuse("the fractions multiply out to too many terms");
      const Part part = open_.back();
      open_.pop_back();
      Expand(part);
    }
    draft_.root = program_.Apply(Op::kSum, terms_);
    // Nothing uses the steps that had fractions any more.
    std::erase_if(draft_.to_keep, [&](const auto& kept) { return is_fractional_[kept.second]; });
    for (size_t s = 0; s < is_fractional_.size(); ++s) {
      if (is_fractional_[s]) program_.steps[s] = {};
    }
    return std::move(scaling_);
  }

 private:
  static constexpr int kNoFrame = -1;

  // What a part stands in: a product with a step, or a branch of a choice by that step.
  struct Frame {
    enum Kind { kTimes, kThen, kOtherwise };
    Kind kind;
    int32_t step;
    int outer;
  };
  struct Part {
    int32_t step;
    Cost factor;
    int frame;
  };

  Op OpAt(int s) const { return program_.steps[s].op; }
  int32_t Constant(int64_t number) { return program_.Leaf(Op::kConstant, number); }

  std::optional<Cost> NumberAt(int s) const {
    const int64_t number = program_.steps[s].number;
    if (OpAt(s) == Op::kFraction) return draft_.fractions[number];
    if (OpAt(s) == Op::kConstant && !IsStandIn(number)) return number;
    return std::nullopt;
  }

  CostReader NewReader() const {
    return {{.decimals = data_.problem.units.decimals},
            data_.round ? CostReader::Mode::kRound : CostReader::Mode::kExact};
  }

  static int64_t InUnits(CostReader& reader, const Cost& cost) {
    if (cost.is_forbidden()) Refuse("a term's coefficients and costs must be finite");
    return reader.Entry(cost);
  }

  void Expand(const Part& part) {
    const auto& [s, factor, frame] = part;
    if (const std::optional<Cost> number = NumberAt(s)) {
      return AddTerm(Constant(1), Times(factor, *number), frame);
    }
    if (!is_fractional_[s]) return AddTerm(s, factor, frame);
    const std::vector<int32_t> of(program_.OperandsOf(s).begin(), program_.OperandsOf(s).end());
    const auto within = [&](Frame::Kind kind, int32_t step, int32_t inner) {
      if (is_fractional_[step]) RefuseFraction();
      frames_.push_back({kind, step, part.frame});
      open_.push_back({inner, part.factor, static_cast<int>(frames_.size()) - 1});
    };
    switch (OpAt(s)) {
      case Op::kSum:
        for (const int32_t operand : of) open_.push_back({operand, factor, frame});
        return;
      case Op::kDifference:
        open_.push_back({of[0], factor, frame});
        return open_.push_back({of[1], Times(factor, -1), frame});
      case Op::kProduct:
        for (const int i : {0, 1}) {
          if (const std::optional<Cost> number = NumberAt(of[i])) {
            return open_.push_back({of[1 - i], Times(factor, *number), frame});
          }
        }
        return is_fractional_[of[0]] ? within(Frame::kTimes, of[1], of[0])
                                     : within(Frame::kTimes, of[0], of[1]);
      case Op::kIfElse:
        within(Frame::kThen, of[0], of[1]);
        return within(Frame::kOtherwise, of[0], of[2]);
      case Op::kLookup:
        return AddLookup(of, factor, frame);
      default:
        RefuseFraction();
    }
  }

  int32_t Framed(int32_t term, int frame) {
    for (; frame != kNoFrame; frame = frames_[frame].outer) {
      const auto [kind, step, outer] = frames_[frame];
      if (kind == Frame::kTimes) {
        term = program_.Apply(Op::kProduct, {step, term});
      } else if (kind == Frame::kThen) {
        term = program_.Apply(Op::kIfElse, {step, term, Constant(0)});
      } else {
        term = program_.Apply(Op::kIfElse, {step, Constant(0), term});
      }
    }
    return term;
  }

  void AddTerm(int32_t step, const Cost& factor, int frame) {
    CostReader reader = NewReader();
    const int32_t term = Framed(step, frame);
    terms_.push_back(program_.Apply(Op::kProduct, {Constant(InUnits(reader, factor)), term}));
    if (reader.Error(1) != 0) scaling_.rounded.push_back({term, reader.Error(1)});
  }

  // A whole factor stays outside, so that all its multiples share one array.
  void AddLookup(std::vector<int32_t> of, const Cost& factor, int frame) {
    if (std::any_of(of.begin() + 1, of.end(), [&](int o) { return is_fractional_[o]; })) {
      RefuseFraction();
    }
    const std::optional<int64_t> whole = factor.ToInteger();
    const ScaledArray scaled =
        Scaled(draft_.matrices[program_.steps[of[0]].number], whole ? 1 : factor);
    of[0] = program_.Leaf(scaled.array);
    const int32_t times = Constant(whole.value_or(1));
    const int32_t entry = Framed(program_.Apply(Op::kLookup, of), frame);
    terms_.push_back(program_.Apply(Op::kProduct, {times, entry}));
    if (scaled.error != 0) scaling_.rounded.push_back({Framed(times, frame), scaled.error});
  }

  ScaledArray Scaled(const std::shared_ptr<const CostArray>& matrix, const Cost& factor) {
    const ScaledArrays::key_type key = {matrix, factor};
    const bool is_key = !factor.is_nan();
    for (const ScaledArrays* known : {&data_.remembered.scaled, &std::as_const(scaling_.arrays)}) {
      if (const auto found = known->find(key); is_key && found != known->end()) {
        return found->second;
      }
    }
    CostReader reader = NewReader();
    std::vector<int64_t> units;
    units.reserve(matrix->costs.size());
    for (const Cost& cost : matrix->costs) units.push_back(InUnits(reader, Times(factor, cost)));
    ScaledArray scaled = {std::make_shared<const Array>(Array{
                              matrix->shape, internal::expr::ConstantArray::Of(std::move(units))}),
                          reader.Error(1)};
    if (is_key) scaling_.arrays.emplace(key, scaled);
    return scaled;
  }

  const ModelData& data_;
  Draft& draft_;
  Program& program_;
  std::vector<bool> is_fractional_;  // Of the steps that were written.
  std::vector<Part> open_;
  std::vector<Frame> frames_;
  std::vector<int32_t> terms_;
  Scaling scaling_;
};

}  // namespace

Scaling ScaleToUnits(const ModelData& data, const Cost& weight, Draft& draft) {
  return UnitScaler(data, draft).Run(weight);
}

void RefuseFraction() {
  Refuse(
      "a number that is no integer may only be added to or multiplied by a term of the objective; "
      "elsewhere, multiply through to integers");
}

Cost Times(const Cost& a, const Cost& b) {
  if (a == 1) return b;
  const std::optional<Cost::Digits> left = a.Scaled(a.decimals());
  const std::optional<Cost::Digits> right = b.Scaled(b.decimals());
  Cost::Digits product = 0;
  if (left && right && !__builtin_mul_overflow(*left, *right, &product)) {
    const Cost exact = Cost::Decimal(product, a.decimals() + b.decimals());
    if (!exact.is_nan()) return exact;
  }
  return Approximately(a) * Approximately(b);
}

}  // namespace trailbound::api
