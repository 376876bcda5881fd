// The precedences give each use of a resource a release, before which it cannot start, and a tail,
// which must pass between its end and the makespan. The uses whose release is at least r and whose
// tail is at least q all lie between r and the makespan less q, so their energy must fit there.
//
// Which uses a task has may depend on a variable, its mode. So those are rows of an LP over the
// modes, and each round adds the one that is most violated on each resource.
#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "lp/certified_lp.h"
#include "search/relaxations/relaxation.h"
#include "search/relaxations/relaxations.h"

namespace trailbound::internal::expr {
namespace {

class EnergyBound final : public StatedRelaxation {
 public:
  EnergyBound(const Context& context, Structure& structure)
      : StatedRelaxation(context, structure),
        shop_(*structure.shop()),
        makespan_(structure.objective().terms[0]),
        modes_(shop_.size()) {}

 private:
  static constexpr int64_t kMostModes = 128;
  static constexpr int64_t kNoTail = -4 * kModest;  // The makespan need not wait for the task.

  struct Stretch {
    int column = 0;  // Of its task's mode.
    int64_t release = 0;
    int64_t tail = 0;
    int64_t energy = 0;
  };
  struct Machine {
    int64_t capacity = 1;
    std::vector<Stretch> stretches;  // By falling release.
  };

  bool Step() override {
    constexpr int kMostRounds = 100;
    if (!lp_) return SetUp();
    const Cost above_chain = lp_->Solve(kForbidden);
    ProveMakespan(Wide{chain_} + above_chain);
    if (!lp_->is_optimal() || ++rounds_ == kMostRounds) return false;
    std::vector<LpRow> rows;
    for (const Machine& machine : machines_) Separate(machine, rows);
    if (rows.empty()) return false;
    lp_->Rebuild([&](LinearProgram& program, Basis& basis) {
      for (LpRow& row : rows) program.AddRow(std::move(row.terms), row.range);
      basis.resize(basis.size() + rows.size(), Standing::kBasic);
    });
    return true;
  }

  void ProveMakespan(Wide time) {
    Prove(makespan_.coefficient * std::max<Wide>(time - graph_[makespan_.node].low, 0));
  }

  bool SetUp() {
    ChooseModes();
    FindReleasesAndTails();
    ProveMakespan(chain_);
    const int64_t room = graph_[makespan_.node].high - chain_;
    if (room <= 0) return false;
    std::vector<int> sizes;
    sizes.reserve(shop_.size());
    for (int task = 0; task < shop_.size(); ++task) sizes.push_back(NumModes(task));
    LinearProgram program(sizes);
    makespan_column_ = program.AddColumn(1, room);
    for (const Shop::Resource& resource : shop_.resources) {
      if (meter_.Stopped()) return true;
      AddMachine(resource, program);
    }
    lp_.emplace(std::move(program), meter_);
    return true;
  }

  // A task's mode is the first small variable that alone decides something of one of its uses.
  void ChooseModes() {
    for (const Shop::Resource& resource : shop_.resources) {
      for (const Shop::Use& use : resource.uses) {
        for (const Node node : {use.present, use.duration, use.demand}) {
          const Entry& entry = graph_[node];
          if (use.task == Shop::kOrigin || modes_[use.task] || entry.support.size() != 1) continue;
          if (Tabulator::IsQuick(entry, kMostModes)) modes_[use.task] = entry.support[0];
        }
      }
    }
  }
  int NumModes(int task) const {
    return modes_[task] ? static_cast<int>(graph_[*modes_[task]].tuples) : 1;
  }

  // For each of the task's modes, the least that the sum can then be.
  std::vector<int64_t> LeastByMode(int task, const LinearSum& sum) {
    constexpr int64_t kWorkPerSum = 100;
    meter_.Charge(kWorkPerSum);
    std::vector<Wide> totals(NumModes(task), sum.constant);
    for (const Term& term : sum.terms) {
      const Entry& entry = graph_[term.node];
      const bool is_decided = entry.support.size() == 1 && entry.support[0] == modes_[task] &&
                              Tabulator::IsQuick(entry, kMostModes);
      const std::vector<int64_t> values =
          is_decided ? tabulator_.Compute(term.node)
                     : std::vector(totals.size(), term.coefficient > 0 ? entry.low : entry.high);
      for (size_t mode = 0; mode < totals.size(); ++mode)
        totals[mode] += Wide{term.coefficient} * std::clamp(values[mode], entry.low, entry.high);
    }
    std::vector<int64_t> least;
    least.reserve(totals.size());
    for (const Wide total : totals) least.push_back(Clamped(total));
    return least;
  }
  std::vector<int64_t> LeastByMode(int task, Node node) {
    return LeastByMode(task, LinearSum{{{node}}});
  }

  // Lowering a release or a tail keeps it true, so they are cut down to a modest size.
  void FindReleasesAndTails() {
    std::vector<const Shop::Precedence*> certain;
    for (const Shop::Precedence& precedence : shop_.precedences) {
      if (precedence.unless.empty()) certain.push_back(&precedence);
    }
    std::ranges::stable_sort(certain, {}, &Shop::Precedence::before);
    for (int task = 0; task < shop_.size(); ++task) {
      releases_.push_back(std::min(graph_[shop_.starts[task]].low, kModest));
      tails_.emplace_back(NumModes(task), kNoTail);
    }
    for (const Shop::Precedence* precedence : certain) {
      const auto& [before, after, lag, unless] = *precedence;
      const Wide release = before == Shop::kOrigin
                               ? lag.constant + LeastOf(graph_, lag.terms)
                               : releases_[before] + std::ranges::min(LeastByMode(before, lag));
      releases_[after] = std::max(releases_[after], std::min(Clamped(release), kModest));
    }
    const auto lengthen = [&](int task, const LinearSum& lag, int64_t rest) {
      const std::vector<int64_t> lags = LeastByMode(task, lag);
      for (size_t mode = 0; mode < lags.size(); ++mode)
        tails_[task][mode] = std::max(tails_[task][mode], std::min(lags[mode] + rest, kModest));
    };
    for (const auto& [task, lag] : shop_.finishes) lengthen(task, lag, 0);
    for (auto next = certain.rbegin(); next != certain.rend(); ++next) {
      const int64_t rest = std::ranges::min(tails_[(*next)->after]);
      if ((*next)->before != Shop::kOrigin && rest > kNoTail)
        lengthen((*next)->before, (*next)->lag, rest);
    }
    chain_ = graph_[makespan_.node].low;
    for (int task = 0; task < shop_.size(); ++task) {
      const int64_t tail = std::ranges::min(tails_[task]);
      if (tail > kNoTail) chain_ = std::max(chain_, releases_[task] + tail);
    }
  }

  // A use that lasts longer than its least is taken to end early, which leaves it within its time.
  void AddMachine(const Shop::Resource& resource, const LinearProgram& program) {
    Machine machine = {resource.is_unary ? 1 : resource.capacity};
    Wide magnitude = Wide{machine.capacity} * (Magnitude(graph_[makespan_.node].high) + 1);
    for (const Shop::Use& use : resource.uses) {
      if (use.task == Shop::kOrigin) continue;
      const std::vector<int64_t> presents = LeastByMode(use.task, use.present);
      const std::vector<int64_t> durations = LeastByMode(use.task, use.duration);
      const std::vector<int64_t> demands = LeastByMode(use.task, use.demand);
      for (int mode = 0; mode < NumModes(use.task); ++mode) {
        const int64_t tail = tails_[use.task][mode];
        if (presents[mode] <= 0 || durations[mode] <= 0 || demands[mode] <= 0 || tail == kNoTail)
          continue;
        const Stretch stretch = {
            program.Indicator(use.task, mode), releases_[use.task] + use.offset,
            tail - use.offset - durations[mode],
            Clamped(Wide{durations[mode]} * (resource.is_unary ? 1 : demands[mode]))};
        machine.stretches.push_back(stretch);
        magnitude += stretch.energy +
                     machine.capacity * (Magnitude(stretch.release) + Magnitude(stretch.tail));
      }
    }
    if (machine.capacity <= 0 || magnitude > kModest) return;
    std::ranges::stable_sort(machine.stretches, std::greater(), &Stretch::release);
    machines_.push_back(std::move(machine));
  }

  // A window holds no use in some solutions. Its row holds of those too if r + q is at most the
  // longest chain.
  void Separate(const Machine& machine, std::vector<LpRow>& rows) {
    constexpr double kLeastViolation = 1e-3;
    constexpr size_t kMostTails = 200;
    const std::vector<double>& values = lp_->values();
    std::vector<Stretch> chosen;
    std::vector<int64_t> tails;
    for (const Stretch& stretch : machine.stretches) {
      if (values[stretch.column] <= 0) continue;
      chosen.push_back(stretch);
      tails.push_back(stretch.tail);
    }
    std::ranges::sort(tails);
    tails.erase(std::unique(tails.begin(), tails.end()), tails.end());
    tails.resize(std::min(tails.size(), kMostTails));
    meter_.Charge(3 * std::ssize(tails) * std::ssize(chosen) + 10 * std::ssize(machine.stretches));
    double worst = values[makespan_column_] + kLeastViolation;
    std::optional<std::pair<int64_t, int64_t>> window;
    for (const int64_t tail : tails) {
      double energy = 0;
      for (const Stretch& stretch : chosen) {
        if (stretch.tail < tail) continue;
        energy += static_cast<double>(stretch.energy) * values[stretch.column];
        const int64_t release = std::min(stretch.release, chain_ - tail);
        const double needed = energy / static_cast<double>(machine.capacity) +
                              static_cast<double>(release + tail - chain_);
        if (needed > worst) std::tie(worst, window) = std::pair(needed, std::pair(release, tail));
      }
    }
    if (!window) return;
    const auto [release, tail] = *window;
    LpRow& row = rows.emplace_back();
    row.terms = {{makespan_column_, -machine.capacity}};
    row.range.high = machine.capacity * (chain_ - release - tail);
    for (const Stretch& stretch : machine.stretches) {
      if (stretch.release >= release && stretch.tail >= tail)
        row.terms.push_back({stretch.column, stretch.energy});
    }
  }

  const Shop& shop_;
  Term makespan_;
  // By task. A tail here is from the task's start, for each of its modes.
  std::vector<std::optional<Node>> modes_;
  std::vector<int64_t> releases_;
  std::vector<std::vector<int64_t>> tails_;
  int64_t chain_ = 0;  // No makespan is less.
  std::vector<Machine> machines_;
  std::optional<CertifiedLp> lp_;
  int makespan_column_ = 0;  // How far the makespan is above the chain.
  int rounds_ = 0;
};

}  // namespace
}  // namespace trailbound::internal::expr

namespace trailbound::internal {

Offer OfferEnergyBound(Structure& structure) {
  constexpr int64_t kWorkPerUse = 3000;
  const std::optional<expr::Shop>& shop = structure.shop();
  if (!shop || shop->resources.empty()) return {.why = "no tasks share a resource"};
  if (shop->finishes.empty()) return {.why = "the objective is no makespan"};
  if (!expr::HasModestCosts(structure)) return expr::TooCostly();
  int64_t uses = 0;
  for (const expr::Shop::Resource& resource : shop->resources) uses += std::ssize(resource.uses);
  return {true, kWorkPerUse * uses, "the makespan waits for tasks that share resources"};
}

std::unique_ptr<Method> MakeEnergyBound(const Context& context, Structure& structure) {
  return std::make_unique<expr::EnergyBound>(context, structure);
}

}  // namespace trailbound::internal
