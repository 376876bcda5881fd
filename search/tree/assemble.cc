#include "search/tree/assemble.h"

#include <algorithm>
#include <new>

#include "base/work_rates.h"
#include "propagators/network/globals.h"
#include "propagators/network/table/tables.h"
#include "search/tree/attach_lp.h"
#include "search/tree/tuning.h"

namespace trailbound::internal {

Plan MakePlan(const Problem& /*problem*/, const Options& options) {
  Plan plan = {.dac_order = options.dac_order};
  if (options.consistency.has_value()) {
    plan.globals = *options.consistency;
    if (Param<"tree.level_on_tables">(options.parameters)) plan.tables = plan.globals;
    plan.auto_consistency = false;
  }
  if (options.conjoin != Conjoin::kAuto) plan.lp = LpMode::kDual;
  if (options.lp != LpMode::kAuto) plan.lp = options.lp;
  if (plan.lp == LpMode::kRelaxed || plan.lp == LpMode::kExact) plan.conjoin = Conjoin::kGlobals;
  if (options.conjoin != Conjoin::kAuto) plan.conjoin = options.conjoin;
  if (options.instruction_set.has_value()) {
    plan.instruction_set = std::min(plan.instruction_set, *options.instruction_set);
  }
  return plan;
}

std::string Describe(const Plan& plan) {
  constexpr const char* kNames[] = {"NC*", "∅IC", "strong ∅IC", "GAC*", "FDGAC*", "weak EDGAC*"};
  return std::string(kNames[static_cast<int>(plan.tables)]) + " on tables and " +
         kNames[static_cast<int>(plan.globals)] + " on globals";
}

std::unique_ptr<Network> Assemble(const Problem& problem, const Plan& plan, Meter& meter) {
  std::vector<int> sizes;
  sizes.reserve(problem.variables.size());
  Cost values = 0;
  for (const Variable& variable : problem.variables) {
    sizes.push_back(variable.size);
    values = SaturatingAdd(values, variable.size);
  }
  constexpr int64_t kBytesPerValue = 16;
  constexpr int64_t kBytesPerVariable = 200;
  if (!meter.NeedMemory(
          Saturate(Wide{kBytesPerValue} * values + kBytesPerVariable * std::ssize(sizes)))) {
    throw std::bad_alloc();
  }
  const NetworkSettings settings = {.top = std::min(problem.top, plan.upper_bound),
                                    .granularity = plan.granularity,
                                    .binary_consistency = std::max(plan.tables, Consistency::kArc),
                                    .dac_order = plan.dac_order,
                                    .instruction_set = plan.instruction_set};
  auto network = std::make_unique<Network>(sizes, settings, meter);
  const std::vector<bool> in_lp = AttachLp(*network, problem, plan.lp, plan.conjoin, plan.globals);
  for (const Function& function : problem.functions) {
    if (in_lp[&function - problem.functions.data()]) continue;
    // A network that lacks functions still gives bounds, and a stopped one gives nothing else.
    meter.Charge(rates::kAddFunction());
    if (meter.Stopped()) break;
    if (function.table() != nullptr) {
      AddTable(*network, function, plan.tables, plan.auto_consistency);
    } else {
      AddGlobal(*network, function, plan.globals, plan.auto_consistency);
    }
  }
  return network;
}

}  // namespace trailbound::internal
