// What a caller may choose about one solve. Costs are the problem's internal ones.
#ifndef TRAILBOUND_SEARCH_RUN_OPTIONS_H_
#define TRAILBOUND_SEARCH_RUN_OPTIONS_H_

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "base/parameters.h"
#include "engine/network/consistency.h"
#include "engine/network/costs/min_plus.h"
#include "model/cost.h"

namespace trailbound::internal {

class Brancher;

enum class LpMode { kAuto, kOff, kDual, kRelaxed, kExact };
enum class Conjoin { kAuto, kNone, kGlobals, kAll, kBlocks };
enum class Strategy { kAuto, kBestFirst, kDepthFirst, kPlain, kPlainDom, kLns, kLocal, kLearning };

struct Options {
  std::optional<Consistency> consistency;  // Empty: chosen from the network.
  LpMode lp = LpMode::kAuto;
  Conjoin conjoin = Conjoin::kAuto;
  bool osac = false;
  Strategy strategy = Strategy::kAuto;

  Cost upper_bound = kForbidden;  // Only cheaper solutions are sought.
  // A first assignment. It may break hard functions, and have kNoValue for some variables.
  std::optional<Assignment> start;
  std::vector<VarId> dac_order;  // Empty, or a permutation of the variables.
  // The user's own, given the one that the search would have used. May be empty.
  std::function<std::unique_ptr<Brancher>(std::unique_ptr<Brancher>)> make_brancher;
  std::optional<InstructionSet> instruction_set;  // The most that the kernels may use.
  uint64_t seed = 0;
  int threads = 1;
  bool repeatable = false;  // No choice goes by the clock.
  Parameters parameters;

  double time_limit = std::numeric_limits<double>::infinity();  // Seconds.
  int64_t node_limit = std::numeric_limits<int64_t>::max();
  int64_t work_limit = std::numeric_limits<int64_t>::max();  // In the Meter's units, for a thread.
  int64_t memory_limit = std::numeric_limits<int64_t>::max();  // Bytes.
  const std::atomic<bool>* cancel = nullptr;

  // The search is one tree over the problem as written, with no preprocessing.
  bool as_written() const {
    return strategy == Strategy::kPlain || strategy == Strategy::kPlainDom || make_brancher;
  }
  // Several methods take turns, though the caller may have set up the exact ones.
  bool races_methods() const { return strategy == Strategy::kAuto && !as_written(); }
  bool searches_locally() const {
    return (strategy == Strategy::kAuto || strategy == Strategy::kLocal) && !as_written();
  }
  // The caller has left every choice of method to us.
  bool is_automatic() const {
    return races_methods() && !consistency && lp <= LpMode::kOff && conjoin == Conjoin::kAuto;
  }
  // Something here names variables, so they may not be renumbered.
  bool keeps_variables() const { return as_written() || !dac_order.empty(); }
  bool depth_first() const {
    return strategy == Strategy::kPlain || strategy == Strategy::kPlainDom ||
           strategy == Strategy::kDepthFirst;
  }
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_OPTIONS_H_
