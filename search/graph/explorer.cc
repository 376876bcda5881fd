#include "search/graph/explorer.h"

#include "search/graph/invariants/compile.h"
#include "search/graph/keepers/schedule.h"
#include "search/graph/keepers/tour.h"
#include "search/graph/tuning.h"

namespace trailbound::internal::graph {

std::unique_ptr<Explorer> Explorer::Make(Structure& structure, Meter& meter, uint64_t seed) {
  Requests requests;
  const std::span<const expr::Routes> routes =
      Param<"graph.routes">(meter) ? structure.routes() : std::span<const expr::Routes>();
  const std::optional<expr::Shop>& shop = structure.shop();
  const bool has_shop = shop && Param<"graph.schedules">(meter);
  std::vector<int> constraints;
  for (const expr::Routes& own : routes) constraints.push_back(TourKeeper::Request(own, requests));
  if (has_shop) constraints.push_back(ScheduleKeeper::Request(*shop, requests));

  auto explorer = std::make_unique<Explorer>();
  explorer->wiring_ = Compile(structure, requests, meter);
  if (explorer->wiring_ == nullptr) return nullptr;
  Walk& walk = *(explorer->walk_ = std::make_unique<Walk>(*explorer->wiring_, meter, seed));
  Mixer& mixer = *(explorer->mixer_ = std::make_unique<Mixer>(walk, Param<"graph.even_part">(meter),
                                                              Param<"graph.greed">(meter)));
  explorer->has_keepers_ = !constraints.empty();
  // A keeper's moves are all that its variables have, so they count for several kinds.
  constexpr double kKeeperWeight = 6;
  for (size_t k = 0; k < routes.size(); ++k) {
    auto tour = std::make_unique<TourKeeper>(walk, structure.graph(), routes[k], constraints[k]);
    mixer.Add(MakeTourMove(*tour), Mixer::kAlsoRepairs, kKeeperWeight);
    walk.Add(std::move(tour));
  }
  if (has_shop) {
    auto schedule = std::make_unique<ScheduleKeeper>(walk, *shop, constraints.back());
    if (Param<"graph.machines">(meter))
      mixer.Add(MakeMachineMove(*schedule), Mixer::kImproves, 4 * kKeeperWeight);
    mixer.Add(MakeShiftMove(*schedule), Mixer::kAlsoRepairs, kKeeperWeight);
    if (Param<"graph.delays">(meter)) mixer.Add(MakeDelayMove(*schedule));
    walk.Add(std::move(schedule));
  }
  explorer->toolkit_ = std::make_unique<Toolkit>(walk, structure.graph(), structure.rows());
  explorer->AddMoves();
  return meter.Stopped() ? nullptr : std::move(explorer);
}

void Explorer::AddMoves() {
  const Meter& meter = walk_->meter();
  Toolkit& toolkit = *toolkit_;
  if (toolkit.free.empty()) return;
  mixer_->Add(MakeChangeMove(toolkit));
  if (Param<"graph.repairs">(meter)) mixer_->Add(MakeRepairMove(toolkit), Mixer::kOnlyRepairs, 3);
  if (Param<"graph.swaps">(meter)) mixer_->Add(MakeSwapMove(toolkit));
  if (Param<"graph.insertions">(meter)) mixer_->Add(MakeInsertionMove(toolkit));
  // Long chains cost much and are seldom taken. As kinds of their own, they get only what they
  // earn.
  constexpr double kOfEachLength = 0.5;
  for (const int longest : {8, 30, 200}) {
    if (Param<"graph.chains">(meter))
      mixer_->Add(MakeChainMove(toolkit, longest), Mixer::kImproves, kOfEachLength);
  }
  for (const int longest : {3, 7, 50}) {
    if (Param<"graph.cycles">(meter))
      mixer_->Add(MakeCycleMove(toolkit, longest), Mixer::kImproves, kOfEachLength);
  }
  if (Param<"graph.screening">(meter)) {
    constexpr double kScreened = 2;
    for (const int longest : {1, 6, 200})
      mixer_->Add(MakeKempeMove(toolkit, longest), Mixer::kImproves, kScreened);
    mixer_->Add(MakeScreenedSwapMove(toolkit), Mixer::kImproves, kScreened);
  }
  if (Param<"graph.ejections">(meter)) mixer_->Add(MakeEjectionMove(toolkit));
  if (Param<"graph.stretches">(meter)) mixer_->Add(MakeStretchMove(toolkit));
  if (Param<"graph.crosses">(meter)) mixer_->Add(MakeCrossMove(toolkit));
}

// With no prices, an amount starts near 0 and a label anywhere.
int64_t Explorer::CheapNumber(VarId x) {
  constexpr int64_t kMostLabels = 200;
  const Domain& domain = wiring_->domains[x];
  const CellSpec& spec = wiring_->cells[x];
  SplitMix& random = walk_->random();
  if (spec.first_price < 0)
    return domain.size() > kMostLabels ? domain.RoundUp(0) : domain.Draw(random);
  const auto price = [&](int64_t number) {
    return wiring_->prices[spec.first_price + number - spec.bounds.low];
  };
  int64_t best = domain.low();
  for (int64_t rank = 1, ties = 1; rank < domain.size(); ++rank) {
    const int64_t number = domain.At(rank);
    ties = price(number) < price(best) ? 1 : ties + (price(number) == price(best) ? 1 : 0);
    if (price(number) <= price(best) && random.BelowWide(ties) == 0) best = number;
  }
  return best;
}

std::vector<int64_t> Explorer::NumbersOf(const Assignment& assignment) {
  std::vector<int64_t> numbers;
  for (VarId x = 0; x < wiring_->num_variables(); ++x) {
    const bool is_given = x < std::ssize(assignment) && assignment[x] != kNoValue;
    numbers.push_back(is_given ? wiring_->domains[x].NumberOf(assignment[x]) : CheapNumber(x));
  }
  return numbers;
}

Assignment Explorer::AssignmentOf(std::span<const int64_t> numbers) const {
  Assignment assignment;
  for (VarId x = 0; x < wiring_->num_variables(); ++x)
    assignment.push_back(wiring_->domains[x].IndexOf(numbers[x]));
  return assignment;
}

}  // namespace trailbound::internal::graph
