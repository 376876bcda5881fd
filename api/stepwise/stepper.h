// The stepwise engine, in indices and internal costs. Engine says what each call means.
#ifndef TRAILBOUND_API_STEPWISE_STEPPER_H_
#define TRAILBOUND_API_STEPWISE_STEPPER_H_

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "api/model/model_data.h"
#include "model/assumption.h"
#include "model/problem.h"
#include "search/run/options.h"

namespace trailbound::api {

class Stepper {
 public:
  using Pair = std::pair<internal::VarId, internal::ValueIndex>;
  using Indices = std::vector<internal::ValueIndex>;  // In ascending order, with no repeats.
  using Ends = std::pair<internal::ValueIndex, internal::ValueIndex>;

  // `model` is lowered, and outlives the stepper.
  static std::unique_ptr<Stepper> Make(const ModelData& model, const internal::Options& options);
  virtual ~Stepper() = default;

  // No looser than the options' own.
  internal::Cost Attainable(internal::Cost bound) const { return std::min(bound, root_bound_); }
  internal::Cost upper_bound() const { return upper_bound_; }
  // A looser one is sound only once the levels that knew the tighter one are closed.
  void SetUpperBound(internal::Cost bound) { upper_bound_ = bound; }

  virtual int level() const = 0;
  bool failed() const { return failed_at_ != kNever; }
  virtual void Push() = 0;
  virtual void Pop() = 0;
  virtual void Impose(const internal::Assumption& assumption) = 0;
  virtual void Restrict(internal::VarId x, const Indices& kept) = 0;
  virtual bool Propagate() = 0;
  virtual bool SetDomains(const std::vector<Indices>& domains, internal::Cost bound) = 0;

  // ---- Unless it has failed ----

  virtual internal::Cost LowerBound() const = 0;
  virtual bool Contains(internal::VarId x, internal::ValueIndex a) const = 0;
  // The least and the greatest index left.
  virtual Ends EndsOf(internal::VarId x) const = 0;
  virtual Indices Domain(internal::VarId x) const = 0;
  // Of a value that is left, above LowerBound().
  virtual internal::Cost UnaryCost(internal::VarId x, internal::ValueIndex a) const = 0;
  virtual std::vector<Pair> Removed() const = 0;

 protected:
  Stepper(const ModelData& model, const internal::Options& options)
      : model_(model),
        root_bound_(std::min(options.upper_bound, model.problem.top)),
        upper_bound_(root_bound_) {}

  // The values of those domains that are not left.
  std::vector<Pair> Missing(const std::vector<Indices>& domains) const;

  static constexpr int kNever = INT32_MAX;

  const ModelData& model_;
  const internal::Cost root_bound_;
  internal::Cost upper_bound_;
  // The number of levels that were open at the failure. The engine has none for those opened since.
  int failed_at_ = kNever;
  bool pending_ = false;  // The engine is not at a fixpoint.
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_STEPPER_H_
