#include "search/learning/learning_search.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/check.h"
#include "engine/learning/cdcl.h"
#include "engine/learning/solver.h"
#include "search/learning/clause_mail.h"
#include "search/learning/cores.h"
#include "search/learning/encoding/encoding.h"
#include "search/learning/learned.h"
#include "search/learning/probing.h"
#include "search/learning/relaxation/lp_constraint.h"
#include "search/learning/relaxation/network_constraint.h"
#include "search/learning/symmetry/symmetries.h"
#include "search/learning/tuning.h"

namespace trailbound::internal::learning {

static void Fields(Wire& wire, Exchange& exchange) {
  wire(exchange.x, exchange.y);
  exchange.values.resize(wire.PassLength(exchange.values.size()));
  for (auto& [a, b] : exchange.values) wire(a, b);
}

namespace {

class LearningSearch final : public MailingMethod, public Resumable {
 public:
  LearningSearch(const Context& context, Cost ceiling, int64_t core_lead)
      : context_(context),
        ceiling_(ceiling),
        core_lead_(core_lead),
        solver_(context.meter),
        cdcl_(solver_, context.seed) {}

  void Share(ClauseMail& mail) override { mail_ = &mail; }

  void Restore(std::string_view record) override { record_ = record; }
  std::string Save() override {
    Wire wire;
    if (learned_.has_value()) Transfer(wire);
    return std::move(wire.output());
  }

  bool Run(int64_t work) override {
    constexpr int64_t kGrace = 200'000;
    Meter& meter = context_.meter;
    const int64_t until_work = meter.work() + std::min(work, INT64_MAX - meter.work());
    if (!encoding_.has_value()) SetUp();
    while (!solver_.interrupted() && CatchUp() && meter.work() < until_work) {
      const int64_t before = meter.work();
      const int64_t pause = std::min(until_work, before + std::max<int64_t>(phase_left_, kGrace));
      if (PhaseIsOver()) {
        NextPhase();
      } else if (UsesCores()) {
        Ascend(pause);
      } else {
        Descend(pause);
      }
      phase_left_ -= meter.work() - before + 1;
      work_ += meter.work() - before + 1;
    }
    return !solver_.interrupted() && context_.incumbent.bound() < Upper();
  }

  // Falls by half each time that the work since its last gain doubles the work before it.
  // It is at its best where the cost is one variable, or none, and counts for more while the bound
  // is its own.
  double Merit() const override {
    constexpr double kPatience = 2e8;
    constexpr double kLeastMerit = 0.25;
    const auto useful = static_cast<double>(work_at_last_gain_);
    const bool holds_bound = own_bound_ == context_.incumbent.bound();
    const bool is_apt = holds_bound || (encoding_.has_value() && objective().terms().size() <= 1);
    const double aptness = is_apt ? 4 : 1;
    // Until a first solution it has no gain to show, though its clauses keep getting better.
    if (!context_.incumbent.has_solution()) return aptness;
    return aptness *
           std::max(kLeastMerit, (useful + kPatience) / (static_cast<double>(work_) + kPatience));
  }

 private:
  enum Phase { kCores, kDescent, kDescentWithNetwork, kDescentWithLp, kCoresWithLp, kNumPhases };

  bool UsesCores() const { return phase_ == kCores || phase_ == kCoresWithLp; }
  bool UsesLp() const { return phase_ >= kDescentWithLp; }
  bool IsRelaxed() const { return phase_ >= kDescentWithNetwork; }
  // The phase's, if it has one and that has been built.
  DualConstraint* relaxation() const {
    if (UsesLp()) return lp_;
    return IsRelaxed() ? network_ : nullptr;
  }

  Cost Upper() const { return std::min(ceiling_, context_.incumbent.cost()); }
  const Objective& objective() const { return encoding_->objective; }
  Cost RootLower() const {
    return objective().CostAt(solver_.bounds().RootLower(objective().view()));
  }

  // Cores need each stratum to end in a solution, good or not. Under a bound on a long sum, they
  // would have to prove that there is none. So then only descent knows of the incumbent's cost.
  bool BoundIsAssumed() const { return cores_.has_value() && objective().terms().size() > 1; }

  void SetUp() {
    const int64_t before = context_.meter.work();
    // Workers and runs set up under different incumbents, and must come to the same variables.
    encoding_.emplace(context_.problem, solver_, mail_ || record_ ? ceiling_ : Upper());
    if (mail_ != nullptr) mail_->Open(solver_, cdcl_);
    setup_work_ = context_.meter.work() - before;
    encoding_->variables.Prioritize(cdcl_.branching());
    for (const Objective::Term& term : objective().terms()) cdcl_.branching().PreferLow(term.view);
    if (Param<"learning.cores">(context_.meter) && !objective().terms().empty()) {
      cores_.emplace(solver_, cdcl_, objective());
    }
    if (!record_.has_value()) return;
    learned_.emplace(solver_, cdcl_, setup_work_);
    Wire wire(*record_);
    Transfer(wire);
    record_.reset();
    lower_before_phase_ = RootLower();
    counted_bound_ = own_bound_;
    if (solver_.interrupted()) learned_.reset();
  }

  void Transfer(Wire& wire) {
    if (!learned_->Transfer(wire)) return;
    wire(phase_, phase_left_, core_lead_, work_, work_at_last_gain_, own_bound_);
    // A relaxation has to be built again, so such a phase is over.
    if (wire.is_reading() && (IsRelaxed() || (UsesCores() && !cores_))) phase_left_ = 0;
    if (wire.is_reading()) cdcl_.branching().FollowTargets(phase_ == kDescent);
    for (int phase = 0; phase < kNumPhases; ++phase) wire(shares_[phase], least_shares_[phase]);
    wire(symmetries_);
    if (wire.PassLength(cores_ ? 1 : 0) > 0 && cores_) cores_->Transfer(wire);
    if (!wire.is_reading() || !symmetries_.has_value()) return;
    // The clauses that break them have come back with the learned ones.
    for (const Symmetry& symmetry : *symmetries_) {
      if (!BreaksByClauses(symmetry, context_.problem)) BreakSymmetry(symmetry, *encoding_);
    }
  }

  // Another method's solution may be one that the broken symmetries rule out, unlike an image of
  // it.
  void TargetIncumbent() {
    std::optional<Assignment> best = context_.incumbent.solution();
    if (!best.has_value()) return;
    if (symmetries_.has_value()) Reorder(*symmetries_, *best, context_.meter);
    encoding_->variables.Target(*best, cdcl_.branching());
  }

  // Finding them costs several times the setup, which an easy problem is spared. What has been
  // learned so far holds of every image of a solution, so it is not too late.
  void BreakSymmetries() {
    constexpr int64_t kTimesSetup = 10;
    Meter& meter = context_.meter;
    if (symmetries_.has_value() || !Param<"learning.symmetry">(meter) ||
        work_ < Param<"learning.shortest_phase">(meter) + kTimesSetup * setup_work_) {
      return;
    }
    symmetries_ = FindSymmetries(context_.problem, meter);
    for (const Symmetry& symmetry : *symmetries_) BreakSymmetry(symmetry, *encoding_);
    if (!symmetries_->empty()) TargetIncumbent();
    if (solver_.interrupted()) symmetries_.reset();  // A run that goes on from here starts again.
  }

  // Swaps news with the incumbent. Returns false once the bounds have met.
  bool CatchUp() {
    Incumbent& incumbent = context_.incumbent;
    if (Upper() < upper_) {
      upper_ = Upper();
      cdcl_.Restart();
      descending_ = false;
      if (!BoundIsAssumed()) solver_.AddClause({objective().Below(upper_)});
      if (upper_ != own_cost_) TargetIncumbent();
    }
    if (mail_ != nullptr) mail_->Deliver(solver_, cdcl_);
    if (solver_.level() == 0) solver_.Propagate();
    const Cost lower = solver_.refuted() ? upper_ : RootLower();
    if (lower > incumbent.bound()) {
      incumbent.RaiseBound(own_bound_ = std::min(lower, upper_));
    }
    // A bound that creeps through a wide gap would never close it.
    constexpr Cost kStepsToClose = 500;
    const Cost step = incumbent.has_solution() ? (upper_ - counted_bound_) / kStepsToClose : 0;
    if (own_bound_ > counted_bound_ + step) {
      counted_bound_ = own_bound_;
      work_at_last_gain_ = work_;
      ++gains_;
    }
    return incumbent.bound() < Upper();
  }

  // A new phase starts from the root, so one that has hardly got down its first dive goes on.
  bool PhaseIsOver() const {
    constexpr int64_t kLeastConflicts = 50;
    constexpr int64_t kTimesSetup = 10;
    if (phase_left_ > 0) return false;
    if (IsRelaxed() || gains_ > 0 || cdcl_.conflicts() >= conflicts_before_phase_ + kLeastConflicts)
      return true;
    return !SeeksFirstSolution() && -phase_left_ > kTimesSetup * setup_work_;
  }

  bool SeeksFirstSolution() const {
    return phase_ == kDescent && !context_.incumbent.has_solution();
  }

  bool SuitsPhase(bool is_warm) {
    if (UsesCores() && !cores_.has_value()) return false;
    if (phase_ == kCoresWithLp && objective().terms().size() == 1) return false;
    if (phase_ == kDescentWithNetwork) return is_warm && HasNetwork();
    // The LP is not built while the other phases keep gaining, in a search that may soon be over.
    constexpr int64_t kLongSearch = 300'000'000;
    const bool is_slow = tried_lp_ || work_ > std::min(kLongSearch, 2 * work_at_last_gain_);
    return !UsesLp() || (is_warm && is_slow && HasLp());
  }

  // A kind of phase that gains gets longer turns. A relaxation that does not loses them fastest,
  // unless it has once closed much of the gap, and so is likely to prune where clauses cannot.
  void RatePhase() {
    constexpr double kGainsForFullShare = 3;
    constexpr double kShareOfTightRelaxation = 0.8;
    double& share = shares_[phase_];
    const auto gains = static_cast<double>(std::exchange(gains_, 0));
    const Cost lower_before = std::exchange(lower_before_phase_, RootLower());
    if (work_ == 0) return;
    if (IsRelaxed()) {
      const double yield = relaxation() != nullptr ? relaxation()->TakeYield() : 0;
      share = gains > 0 ? 2 * share + yield : std::max(share / 3, yield);
      const double closed = static_cast<double>(RootLower() - lower_before) /
                            static_cast<double>(std::max<Cost>(1, upper_ - lower_before));
      least_shares_[phase_] =
          std::max(least_shares_[phase_], kShareOfTightRelaxation * closed * closed);
    } else {
      share = std::max(share / 2, gains / kGainsForFullShare);
    }
    share = std::min(std::max(share, least_shares_[phase_]), 1.0);
  }

  // Phases grow with the work done. One that has overrun sits out until it has paid that back.
  void ChoosePhase(bool is_warm) {
    constexpr std::array<double, kNumPhases> kWeightsForSum = {1, 0.4, 0.7, 0.7, 0.7};
    constexpr std::array<double, kNumPhases> kWeightsForOneTerm = {0.01, 1, 0, 0.7, 0};
    const bool is_sum = objective().terms().size() > 1;
    const auto length =
        static_cast<double>(std::max(Param<"learning.shortest_phase">(context_.meter), work_ / 4));
    credits_[phase_] = phase_left_;
    do {
      phase_ = static_cast<Phase>((phase_ + 1) % kNumPhases);
      const double weight = (is_sum ? kWeightsForSum : kWeightsForOneTerm)[phase_];
      if (SuitsPhase(is_warm))
        credits_[phase_] += static_cast<int64_t>(length * weight * shares_[phase_]) + 1;
    } while (credits_[phase_] <= 0);
    phase_left_ = credits_[phase_];
    if (phase_ == kCores && is_sum) phase_left_ += std::exchange(core_lead_, 0);
  }

  void NextPhase() {
    RatePhase();
    cdcl_.Restart();
    solver_.set_standing(nullptr);
    cdcl_.set_guide(nullptr);
    descending_ = false;
    stride_ = FirstStride();
    conflicts_before_phase_ = cdcl_.conflicts();
    BreakSymmetries();
    const bool is_warm =
        work_ > 8 * Param<"learning.shortest_phase">(context_.meter) + 3 * setup_work_;
    ChoosePhase(is_warm);
    cdcl_.branching().FollowTargets(phase_ == kDescent);
    // Which way of descending finds solutions is much a matter of luck, so all four take turns.
    descents_ += phase_ == kDescent ? 1 : 0;
    cdcl_.Persevere(SeeksFirstSolution() && descents_ % 2 == 0);
    cdcl_.branching().GiveValues(SeeksFirstSolution() && descents_ % 4 >= 2);
    if (phase_ == kDescent && is_warm && Param<"learning.probing">(context_.meter)) {
      probing_.Run(phase_left_ / 8);
    }
    if (!IsRelaxed()) return;
    relaxation()->set_idle_level(UsesCores() ? 1 : -1);
    if (phase_ == kDescentWithLp) lp_->Strengthen(phase_left_ / 2);
    solver_.set_standing(relaxation());
    cdcl_.set_guide([this] { return relaxation()->Advise(cdcl_.branching()); });
  }

  // Its penalties must pass the best cost, so it waits for a solution.
  bool HasNetwork() {
    if (context_.incumbent.has_solution() && !std::exchange(tried_network_, true) &&
        Param<"learning.network">(context_.meter)) {
      network_ = NetworkConstraint::Add(*encoding_, Upper());
    }
    return network_ != nullptr;
  }

  bool HasLp() {
    if (!std::exchange(tried_lp_, true) && Param<"learning.lp">(context_.meter)) {
      lp_ = LpConstraint::Add(*encoding_);
    }
    return lp_ != nullptr;
  }

  void Ascend(int64_t until_work) {
    if (cores_->Step(upper_, until_work) == Cdcl::Verdict::kSolution) Report();
  }

  // A wide gap on a single term is bisected. A narrow one is closed sooner by small steps, each of
  // which starts from the last solution.
  Cost FirstStride() const {
    constexpr Cost kWideGap = 1 << 13;
    const Cost gap = (Upper() - context_.incumbent.bound()) / objective().unit();
    return objective().terms().size() == 1 && gap > kWideGap ? kMaxCost : 1;
  }

  // While solutions come easily, it asks for ever larger improvements, up to half the gap.
  void Descend(int64_t until_work) {
    constexpr int64_t kEasyConflicts = 20;
    if (!std::exchange(descending_, true)) {
      const Cost room = std::max<Cost>(1, (upper_ - context_.incumbent.bound()) / 2);
      stride_ = context_.incumbent.has_solution() ? std::min(stride_, room) : 1;
      const std::vector<Literal> wish(stride_ > 1 || BoundIsAssumed() ? 1 : 0,
                                      objective().Below(upper_ - stride_ + 1));
      cdcl_.Assume(wish);
      conflicts_at_start_ = cdcl_.conflicts();
    }
    const int64_t patience = stride_ > 1 ? 10 * kEasyConflicts : INT64_MAX;
    const Cdcl::Verdict verdict = cdcl_.Run(until_work, patience);
    const int64_t conflicts = cdcl_.conflicts() - conflicts_at_start_;
    if (verdict == Cdcl::Verdict::kPaused && conflicts < patience) return;
    descending_ = false;
    if (verdict == Cdcl::Verdict::kSolution) {
      const Cost before = upper_;
      const bool is_first = !context_.incumbent.has_solution();
      Report();
      const Cost gain = before - context_.incumbent.cost();
      stride_ = conflicts <= kEasyConflicts && gain < 2 * stride_ ? 2 * stride_
                                                                  : std::max<Cost>(1, stride_ / 2);
      if (is_first) stride_ = FirstStride();
    } else if (verdict == Cdcl::Verdict::kPaused) {
      stride_ = 1;
    } else if (!cdcl_.core().empty()) {
      solver_.AddClause({~cdcl_.core()[0]});
    }
  }

  void Report() {
    const Bounds& bounds = solver_.bounds();
    if (objective().Lower() >= upper_) return;
    context_.meter.Charge(20 *
                          (bounds.num_variables() + 3 * std::ssize(context_.problem.functions)));
    const bool improves = context_.incumbent.Offer(encoding_->variables.Solution());
    TB_CHECK(context_.incumbent.cost() <= objective().Lower());
    if (!improves) return;
    own_cost_ = context_.incumbent.cost();
    for (int x = 1; x < bounds.num_variables(); ++x) {
      cdcl_.branching().Target(View::Of(x), bounds.Lower(View::Of(x)));
    }
    work_at_last_gain_ = work_;
    ++gains_;
  }

  Context context_;
  Cost ceiling_;
  int64_t core_lead_;  // What is left of it.
  Solver solver_;
  Cdcl cdcl_;
  std::optional<Encoding> encoding_;
  std::optional<Cores> cores_;
  std::optional<std::vector<Symmetry>> symmetries_;  // Once they are broken.
  ClauseMail* mail_ = nullptr;
  std::optional<std::string> record_;  // Until it is read.
  std::optional<Learned> learned_;     // If it can be saved.
  Probing probing_{solver_};
  LpConstraint* lp_ = nullptr;
  bool tried_lp_ = false;
  NetworkConstraint* network_ = nullptr;
  bool tried_network_ = false;
  Cost upper_ = kForbidden;     // The solver has only cheaper solutions.
  Cost own_cost_ = kForbidden;  // Of the last solution that this search found.
  Cost own_bound_ = -1;
  Cost counted_bound_ = -1;  // At the last gain.

  Phase phase_ = kCoresWithLp;
  int64_t phase_left_ = 0;
  std::array<int64_t, kNumPhases> credits_ = {};  // Not positive, but for the present phase.
  int64_t conflicts_before_phase_ = 0;
  int64_t gains_ = 0;  // Of the bound or the solution, in this phase.
  std::array<double, kNumPhases> shares_ = {1, 1, 0.3, 0.3, 0.2};
  // Descent ends most proofs, with no gain to show until then.
  std::array<double, kNumPhases> least_shares_ = {0.2, 1, 0.02, 0.03, 0.02};
  Cost lower_before_phase_ = 0;
  int64_t setup_work_ = 0;
  int64_t work_ = 0;
  int64_t work_at_last_gain_ = 0;

  bool descending_ = false;  // The search is under descent's assumption.
  Cost stride_ = 1;
  int64_t conflicts_at_start_ = 0;
  int64_t descents_ = 0;  // Phases of that kind.
};

}  // namespace
}  // namespace trailbound::internal::learning

namespace trailbound::internal {

std::unique_ptr<Method> MakeLearningSearch(const Context& context, Cost ceiling,
                                           int64_t core_lead) {
  return std::make_unique<learning::LearningSearch>(context, ceiling, core_lead);
}

}  // namespace trailbound::internal
