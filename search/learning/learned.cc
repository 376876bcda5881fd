#include "search/learning/learned.h"

#include <algorithm>
#include <iterator>
#include <span>
#include <tuple>

#include "base/check.h"

namespace trailbound::internal::learning {

static void Fields(Wire& wire, Literal& literal) { wire(literal.view.index, literal.bound); }

namespace {

struct SavedClause {
  auto operator<=>(const SavedClause&) const = default;
  friend void Fields(Wire& wire, SavedClause& clause) { wire(clause.literals, clause.glue); }

  std::vector<Literal> literals;
  int glue = kPermanent;
};

// Keeps all that are permanent, and of the others those of least glue.
void KeepBest(std::vector<SavedClause>& clauses, int64_t literals) {
  const auto rank = [](const SavedClause& clause) {
    return std::tuple(clause.glue != kPermanent, clause.glue, clause.literals.size());
  };
  std::ranges::stable_sort(clauses, {}, rank);
  std::erase_if(clauses, [&](const SavedClause& clause) {
    return clause.glue != kPermanent && (literals -= std::ssize(clause.literals)) < 0;
  });
}

template <typename Visit>
void ForEachStoredClause(const Solver& solver, Visit visit) {
  solver.boolean_clauses().ForEach(visit);
  solver.mixed_clauses().ForEach(visit);
}

}  // namespace

Learned::Learned(Solver& solver, Cdcl& cdcl, int64_t setup_work)
    : solver_(solver),
      cdcl_(cdcl),
      num_variables_(solver.bounds().num_variables()),
      binaries_(Binaries()) {
  digest_.Add(setup_work);
  for (View view; view.variable() < num_variables_; ++view.index)
    digest_.Add(solver.bounds().RootLower(view));
  for (const auto& [first, second] : binaries_) {
    digest_.Add(first.index);
    digest_.Add(second.index);
  }
  ForEachStoredClause(solver, [&](std::span<const Literal> literals, int) {
    for (const auto [view, bound] : literals) {
      digest_.Add(view.index);
      digest_.Add(bound);
    }
  });
}

// In order, and each once. The store does not tell the learned ones from the others.
std::vector<Learned::Binary> Learned::Binaries() const {
  std::vector<Binary> binaries;
  for (View view; view.variable() < solver_.bounds().num_variables(); ++view.index) {
    const auto first = std::ssize(binaries);
    solver_.boolean_clauses().ForEachImplied(-view, [&](View other) {
      if (view < other) binaries.emplace_back(view, other);
    });
    std::sort(binaries.begin() + first, binaries.end());
  }
  binaries.erase(std::unique(binaries.begin(), binaries.end()), binaries.end());
  return binaries;
}

bool Learned::Transfer(Wire& wire) {
  if (!digest_.Pass(wire)) return false;
  wire.is_reading() ? Read(wire) : Write(wire);
  TransferActivities(wire);
  std::apply(wire, cdcl_.Counters());
  return true;
}

// Only their order is kept, and only that of Booleans.
void Learned::TransferActivities(Wire& wire) {
  constexpr int64_t kMostKept = 2000;
  const Bounds& bounds = solver_.bounds();
  Branching& branching = cdcl_.branching();
  branching.Grow();
  std::vector<Literal> rising;
  for (int x = 0; x < bounds.num_variables() && !wire.is_reading(); ++x) {
    if (bounds.IsBoolean(View::Of(x))) rising.push_back(Raised(View::Of(x)));
  }
  std::ranges::stable_sort(rising, {}, [&](Literal own) { return branching.activity(own.view); });
  rising.erase(rising.begin(), rising.end() - std::min(kMostKept, std::ssize(rising)));
  wire(rising);
  for (const Literal& literal : rising) {
    if (wire.is_reading()) branching.Bump({&literal, 1}, kZero);
  }
}

void Learned::Write(Wire& wire) const {
  std::vector<int64_t> floors;
  for (View view; view.variable() < solver_.bounds().num_variables(); ++view.index)
    floors.push_back(solver_.bounds().RootLower(view));

  std::vector<SavedClause> clauses;
  const auto is_added = [&](Literal literal) { return literal.view.variable() >= num_variables_; };
  ForEachStoredClause(solver_, [&](std::span<const Literal> literals, int glue) {
    if (glue == kPermanent && std::ranges::none_of(literals, is_added)) return;
    clauses.push_back({{literals.begin(), literals.end()}, glue});
    std::ranges::sort(clauses.back().literals);
  });
  // What defines an added variable may be added again by its owner, in each run.
  std::ranges::sort(clauses);
  clauses.erase(std::unique(clauses.begin(), clauses.end()), clauses.end());
  // A run like this one must be able to read them in a part of its work, or none would get further.
  constexpr int64_t kWorkPerKeptLiteral = 160;
  KeepBest(clauses, std::max(literals_read_, solver_.meter().work() / kWorkPerKeptLiteral));
  std::vector<Binary> binaries;
  std::ranges::set_difference(Binaries(), binaries_, std::back_inserter(binaries));
  for (const auto& [first, second] : binaries) clauses.push_back({{Raised(first), Raised(second)}});
  wire(floors, clauses);
}

void Learned::Read(Wire& wire) {
  std::vector<int64_t> floors;
  std::vector<SavedClause> clauses;
  wire(floors, clauses);
  TB_CHECK(!wire.has_failed());
  for (View view; view.index + 1 < std::ssize(floors); view.index += 2) {
    const int64_t low = floors[view.index];
    const int64_t high = -floors[(-view).index];
    if (view.variable() >= num_variables_) solver_.NewVariable(low, high);
    solver_.AddClause({AtLeast(view, low)});
    solver_.AddClause({AtMost(view, high)});
  }
  for (const auto& [literals, glue] : clauses) {
    for (const Literal literal : literals)
      TB_CHECK(literal.view.index >= 0 && literal.view.index < std::ssize(floors));
    solver_.AddClause(literals, glue);
    literals_read_ += glue == kPermanent ? 0 : std::ssize(literals);
  }
}

}  // namespace trailbound::internal::learning
