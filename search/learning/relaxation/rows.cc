#include "search/learning/relaxation/rows.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <span>
#include <unordered_map>
#include <utility>

#include "lp/cuts/cliques.h"
#include "propagators/learning/integer/at_most_one.h"
#include "propagators/learning/integer/linear.h"
#include "search/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

class RowGatherer {
 public:
  explicit RowGatherer(const Encoding& encoding)
      : encoding_(encoding), solver_(encoding.solver), bounds_(solver_.bounds()) {}

  std::vector<LpRow> Run() {
    for (const LinearSum& sum : encoding_.variables.equations()) {
      Add(sum, 0);
      Add(-sum, 0);
    }
    for (const auto& constraint : solver_.constraints()) {
      if (const auto* linear = dynamic_cast<const LinearConstraint*>(constraint.get())) {
        Add(linear->sum(), linear->bound(), linear->condition());
      }
    }
    for (const Differences::Arc& arc : solver_.differences().arcs()) {
      if (arc.id % 2 != 0) continue;
      Add(LinearSum().Add(arc.source, 1).Add(arc.lag, 1).Add(arc.target, -1), -arc.offset,
          Raised(arc.condition));
    }
    const auto add_clause = [&](std::span<const Literal> clause) { AddClause(clause); };
    solver_.boolean_clauses().ForEachPermanent(add_clause);
    solver_.mixed_clauses().ForEachPermanent(add_clause);
    AddCliques();
    if (is_contradictory_) solver_.AddClause({});
    return std::move(rows_);
  }

 private:
  // The at-most-ones and the binary clauses, as the indices of the views that exclude each other.
  std::vector<std::vector<int>> StatedCliques() {
    const auto is_open = [&](View view) {
      return view.variable() < encoding_.num_variables && !bounds_.IsFixed(view);
    };
    std::vector<std::vector<int>> cliques;
    for (const auto& constraint : solver_.constraints()) {
      const auto* const exclusive = dynamic_cast<const AtMostOne*>(constraint.get());
      if (exclusive == nullptr) continue;
      std::set<int> members;
      for (const View view : exclusive->raised()) {
        if (is_open(view)) members.insert(view.index);
      }
      cliques.emplace_back(members.begin(), members.end());
    }
    for (View view; view.variable() < encoding_.num_variables && !solver_.interrupted();
         ++view.index) {
      if (!is_open(view)) continue;
      solver_.boolean_clauses().ForEachImplied(view, [&](View implied) {
        if (view < implied && is_open(implied)) cliques.push_back({view.index, (-implied).index});
      });
    }
    return cliques;
  }

  void AddCliques() {
    constexpr int64_t kWorkPerMember = 40;
    constexpr int64_t kTimesReading = 25;
    constexpr int64_t kMostWork = 300'000'000;
    Meter& meter = solver_.meter();
    std::vector<std::vector<int>> cliques = StatedCliques();
    ConflictGraph graph(2 * encoding_.num_variables, meter);
    int64_t reading = 0;
    for (const std::vector<int>& clique : cliques) {
      graph.AddClique(clique);
      reading += kWorkPerMember * std::ssize(clique);
    }
    meter.Charge(reading);
    if (Param<"learning.cliques">(meter))
      graph.Merge(cliques, std::min(kMostWork, kTimesReading * reading));
    for (const std::vector<int>& clique : cliques) {
      LinearSum sum;
      for (const int member : clique) sum.Add(Raised({member}), 1);
      if (!clique.empty()) Add(std::move(sum), 1);
    }
  }

  // A literal that only an integer's last value meets is no more than that integer less its least.
  // One other bound can be stated too: it holds unless the rest add up to 1.
  void AddClause(std::span<const Literal> clause) {
    LinearSum sum;
    Literal loose = kFalse;
    for (const Literal literal : clause) {
      if (bounds_.IsTrue(literal)) return;
      if (bounds_.IsFalse(literal)) continue;
      const int64_t lower = bounds_.Lower(literal.view);
      if (literal.bound > lower + 1 && std::exchange(loose, literal) != kFalse) return;
      if (loose != literal) sum.Add(Shifted{literal.view, -lower}, 1);
    }
    if (loose == kFalse) return Add(-sum, -1);
    const int64_t lower = bounds_.Lower(loose.view);
    const int64_t rise = loose.bound - lower;
    for (LinearSum::Term& term : sum.terms) term.coefficient = rise;
    sum.constant *= rise;
    Add(-sum.Add(Shifted{loose.view, -lower}, 1), -rise);
  }

  // If `condition`, then sum <= bound.
  void Add(LinearSum sum, Wide bound, Literal condition = kTrue) {
    solver_.meter().Charge(200 + 50 * std::ssize(sum.terms));
    if (bounds_.IsFalse(condition) || solver_.interrupted()) return;
    sum.Simplify(bounds_);
    const Wide excess = sum.Upper(bounds_) - bound;
    if (excess <= 0 || excess > kMaxRowMagnitude || !Suits(sum)) return;
    if (!bounds_.IsTrue(condition)) {
      sum.Add(~condition, -static_cast<int64_t>(excess)).Simplify(bounds_);
    }
    bound -= sum.constant;
    if (sum.terms.empty() || !Suits(sum) || Magnitude(bound) > kMaxRowMagnitude) return;
    int64_t divisor = 0;
    for (const auto& term : sum.terms) divisor = std::gcd(divisor, term.coefficient);
    const bool flips = sum.terms[0].view.negated();
    std::vector<LpTerm> terms;
    terms.reserve(sum.terms.size());
    for (const auto [view, coefficient] : sum.terms) {
      terms.push_back(
          {view.variable(), (view.negated() == flips ? 1 : -1) * coefficient / divisor});
    }
    const auto side = static_cast<int64_t>(FloorDivide(bound, divisor));
    LpRange& range = RowOn(std::move(terms)).range;
    if (flips) range.low = std::max(range.low, -side);
    if (!flips) range.high = std::min(range.high, side);
    is_contradictory_ |= range.low > range.high;
  }

  // The objective's own sum becomes the LP's costs, and is no row.
  bool Suits(const LinearSum& sum) const {
    const Objective& objective = encoding_.objective;
    Wide magnitude = 0;
    for (const auto [view, coefficient] : sum.terms) {
      magnitude += Wide{coefficient} * std::max(-bounds_.Lower(view), bounds_.Upper(view));
      const bool is_total =
          objective.terms().size() > 1 && view.variable() == objective.view().variable();
      if (is_total || view.variable() >= encoding_.num_variables || magnitude > kMaxRowMagnitude) {
        return false;
      }
    }
    return true;
  }

  LpRow& RowOn(std::vector<LpTerm> terms) {
    uint64_t hash = 0;
    for (const auto [column, coefficient] : terms) {
      hash =
          ((hash ^ hash >> 29) * 0x9e3779b97f4a7c15U + column) * 0xbf58476d1ce4e5b9U + coefficient;
    }
    const auto [entry, is_new] = by_hash_.try_emplace(hash, rows_.size());
    if (!is_new && rows_[entry->second].terms == terms) return rows_[entry->second];
    return rows_.emplace_back(LpRow{std::move(terms)});
  }

  const Encoding& encoding_;
  Solver& solver_;
  const Bounds& bounds_;
  std::vector<LpRow> rows_;
  std::unordered_map<uint64_t, size_t> by_hash_;
  bool is_contradictory_ = false;
};

}  // namespace

std::vector<LpRow> GatherRows(const Encoding& encoding) { return RowGatherer(encoding).Run(); }

}  // namespace trailbound::internal::learning
