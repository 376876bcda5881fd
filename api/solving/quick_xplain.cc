#include "api/solving/quick_xplain.h"

namespace trailbound::api {
namespace {

std::vector<int> Needed(ConflictOracle& oracle, std::span<const int> candidates, bool has_grown) {
  if (candidates.empty() || (has_grown && oracle.InConflict())) return {};
  if (candidates.size() == 1) return {candidates[0]};
  const std::span<const int> early = candidates.first(candidates.size() / 2);

  oracle.Include(early);
  const std::vector<int> late = Needed(oracle, candidates.subspan(early.size()), true);
  oracle.DropLast();
  oracle.Include(late);
  std::vector<int> needed = Needed(oracle, early, !late.empty());
  oracle.DropLast();

  needed.insert(needed.end(), late.begin(), late.end());
  return needed;
}

}  // namespace

std::vector<int> QuickXplain(ConflictOracle& oracle, std::span<const int> candidates) {
  return Needed(oracle, candidates, /*has_grown=*/true);
}

}  // namespace trailbound::api
