// What the host has decided, level by level, and which of that accounts for a deduction.
//
// Soft arc consistency, flows and LPs keep no reasons. So a second stepper, which is made at the
// first question, denies the deduction and replays parts of the decisions until it fails. A set
// that fails there accounts for it, and so do all the decisions together, which is all that
// QuickXplain needs. A host that never asks pays only for the log.
#ifndef TRAILBOUND_API_STEPWISE_DECISIONS_H_
#define TRAILBOUND_API_STEPWISE_DECISIONS_H_

#include <memory>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "api/model/model_data.h"
#include "api/stepwise/stepper.h"
#include "trailbound/variable.h"

namespace trailbound::api {

class Decisions {
 public:
  // `model` outlives this.
  Decisions(const ModelData& model, internal::Options options)
      : model_(model), options_(std::move(options)) {}

  void Push() { marks_.push_back(log_.size()); }
  void Pop();
  void Clear();
  void Add(const Condition& condition) { log_.emplace_back(condition); }
  void Add(internal::VarId x, Stepper::Indices kept) {
    log_.emplace_back(Kept{x, std::move(kept)});
  }

  // Some of the decisions, in their order, under which no solution that is cheaper than `bound`
  // meets `denial`. The caller knows that none does under them all.
  std::vector<Condition> Explain(const std::optional<Condition>& denial, internal::Cost bound);

 private:
  using Kept = std::pair<internal::VarId, Stepper::Indices>;

  void Spell(const Kept& decision, std::vector<Condition>& conditions) const;

  const ModelData& model_;
  internal::Options options_;
  std::vector<std::variant<Condition, Kept>> log_;
  std::vector<size_t> marks_;
  std::unique_ptr<Stepper> twin_;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_DECISIONS_H_
