// Long permutations of a sequence under sliding windows.
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "search/local/moves/move.h"

namespace trailbound::internal {
namespace {

// Windows of one width, one weight for each value and one goal, at every place of a sequence.
struct WindowRule {
  int width = 0;
  std::vector<int> weights;       // None negative.
  int64_t base = 0;               // The linear row's sum when these add up to 0.
  std::vector<int> linear_rows;   // By first position.
  std::vector<double> penalties;  // By the sum of the weights.
};

struct WindowedRow {
  const std::vector<VarId>* variables = nullptr;
  VarId widest = 0;  // The rules' weights are for its values.
  std::vector<WindowRule> rules;
  // By position: whether anything but the rules and totals over the whole row depends on it.
  std::vector<bool> is_tied;
};

class WindowFinder {
 public:
  explicit WindowFinder(const Landscape& landscape)
      : landscape_(landscape), patterns_(landscape.patterns()), linear_(patterns_.linear) {}

  std::vector<WindowedRow> Run() {
    for (const std::vector<VarId>& row : patterns_.sequences.variables) {
      WindowedRow& own = rows_.emplace_back(WindowedRow{.variables = &row});
      own.widest =
          std::ranges::max(row, {}, [&](VarId x) { return patterns_.problem.variables[x].size; });
      for (const VarId x : row) {
        own.is_tied.push_back(!landscape_.IsOnlyInRows(x) || landscape_.pairs().HasScores(x) ||
                              !patterns_.labels.AreAlike(x, own.widest));
      }
    }
    for (int t = 0; t < linear_.size() && !rows_.empty(); ++t) {
      if (AddIfUniform(t)) continue;
      for (const LinearSystem::Part& part : linear_.parts(t)) {
        const auto [sequence, position] = patterns_.sequences.places[part.x];
        if (sequence >= 0) rows_[sequence].is_tied[position] = true;
      }
    }
    for (WindowedRow& row : rows_) DropPatchyRules(row);
    std::erase_if(rows_, [&](const WindowedRow& row) {
      const auto is_free = [&](VarId x) { return landscape_.IsFree(x); };
      return row.rules.empty() || !std::ranges::all_of(*row.variables, is_free);
    });
    return std::move(rows_);
  }

 private:
  // The copy of the row costs a rule at every place, so where it has a gap the walk must judge.
  static void DropPatchyRules(WindowedRow& row) {
    std::erase_if(row.rules, [&](const WindowRule& rule) {
      const int64_t gaps = std::ranges::count(rule.linear_rows, -1);
      const bool is_patchy = 4 * gaps > std::ssize(rule.linear_rows);
      for (size_t i = 0; i < rule.linear_rows.size(); ++i) {
        if ((rule.linear_rows[i] < 0) != is_patchy)
          std::fill_n(row.is_tied.begin() + static_cast<int>(i), rule.width, true);
      }
      return is_patchy;
    });
  }

  // False unless the linear row treats a stretch of one sequence alike.
  bool AddIfUniform(int t) {
    constexpr int64_t kLargestSum = 4096;
    const std::span<const LinearSystem::Part> parts = linear_.parts(t);
    if (parts.empty()) return true;
    const int sequence = patterns_.sequences.places[parts[0].x].sequence;
    if (sequence < 0 || !patterns_.labels.AreAlike(parts[0].x, rows_[sequence].widest))
      return false;
    int first = INT32_MAX;
    int last = 0;
    for (const LinearSystem::Part& part : parts) {
      const Sequences::Place place = patterns_.sequences.places[part.x];
      if (place.sequence != sequence || !linear_.Alike(part, parts[0])) return false;
      first = std::min(first, place.position);
      last = std::max(last, place.position);
    }
    WindowedRow& row = rows_[sequence];
    const int width = last - first + 1;
    const ValueIndex size = patterns_.problem.variables[parts[0].x].size;
    if (parts.size() == row.variables->size()) return true;
    if (width != parts.size() || size > kLargestSum) return false;

    std::vector<int64_t> weights(size);
    for (ValueIndex a = 0; a < size; ++a) weights[a] = linear_.Coefficient(parts[0], a);
    const auto [least, most] = std::ranges::minmax(weights);
    if (most - least > kLargestSum / width) return false;
    WindowRule rule = {.width = width, .base = least * width};
    for (const int64_t weight : weights) rule.weights.push_back(static_cast<int>(weight - least));
    for (WindowRule& known : row.rules) {
      if (known.width == width && known.weights == rule.weights && known.base == rule.base &&
          known.linear_rows[first] < 0 &&
          linear_[std::ranges::max(known.linear_rows)].goal == linear_[t].goal) {
        known.linear_rows[first] = t;
        return true;
      }
    }
    constexpr size_t kMostRules = 64;
    if (row.rules.size() == kMostRules) return false;
    rule.linear_rows.assign(row.variables->size() - width + 1, -1);
    rule.linear_rows[first] = t;
    rule.penalties.resize((most - least) * width + 1);
    row.rules.push_back(std::move(rule));
    return true;
  }

  const Landscape& landscape_;
  const Patterns& patterns_;
  const LinearSystem& linear_;
  std::vector<WindowedRow> rows_;
};

// A permutation keeps the totals, and the windows inside a stretch that moves whole or is reversed.
// So only the windows at its seams are costed, as by Estellon, Gardi and Nouioua. A batch of such
// moves runs on a copy of the row, and the walk then takes their sum. A move that passes and
// changes a tied position goes to the walk by itself, for at most half of the work.
class WindowMove final : public Move {
 public:
  WindowMove(Walk& walk, std::vector<WindowedRow> rows) : walk_(walk), rows_(std::move(rows)) {}

  void Step() override {
    constexpr int kTriesAPosition = 16;
    walk_.meter().Charge(50);
    if (walk_.is_probing()) return;
    Load(rows_[walk_.random().Below(static_cast<int>(rows_.size()))]);
    // A new record ends the batch, so that the walk sees it.
    const double record = walk_.landscape().is_feasible() ? walk_.record() : -1;
    double energy = walk_.landscape().energy();
    for (int k = 0; k < kTriesAPosition * n_ && energy > record - 0.5 && energy > 0.5; ++k)
      energy += TryOne();
    Flush();
  }

 private:
  enum Kind { kReverse, kSwap, kForward, kBackward };
  // The windows that have a position of [begin, end), or span it if it is empty.
  struct Seam {
    int begin;
    int end;
  };

  void Load(WindowedRow& row) {
    row_ = &row;
    n_ = static_cast<int>(row.variables->size());
    reach_ = 0;
    for (WindowRule& rule : row.rules) {
      reach_ = std::max(reach_, rule.width - 1);
      const int drawn = walk_.random().Pick(rule.linear_rows);
      const int t = drawn >= 0 ? drawn : std::ranges::max(rule.linear_rows);
      for (int sum = 0; sum < rule.penalties.size(); ++sum) {
        rule.penalties[sum] = walk_.landscape().linear().Penalty(t, rule.base + sum);
      }
    }
    values_.clear();
    ties_.clear();
    for (const VarId x : *row.variables) {
      if (row.is_tied[values_.size()]) ties_.push_back(static_cast<int>(values_.size()));
      const ValueIndex a = labels_.Translate(x, walk_.values()[x], row.widest);
      values_.push_back(a == kNoValue ? 0 : static_cast<int>(a));
    }
    trial_.resize(n_);
    is_dear_.resize(n_);
    MarkDear({0, n_});
  }

  // Brings the walk to the copy. Only the positions that are not tied can differ.
  void Flush() {
    if (!std::exchange(is_ahead_, false)) return;
    changes_.clear();
    for (int i = 0; i < n_; ++i) {
      if (!row_->is_tied[i]) changes_.push_back({(*row_->variables)[i], values_[i]});
    }
    walk_.Attempt(changes_, Walk::kNoRecord);
  }

  // Calls visit(first position, rule, penalty) on the seam's windows, rule by rule, while go_on().
  template <typename Visit, typename GoOn>
  void ForEachWindow(const int* values, Seam seam, Visit visit, GoOn go_on) {
    for (const WindowRule& rule : row_->rules) {
      const int first = std::max(0, seam.begin - rule.width + 1);
      const int end = std::min(seam.end, n_ - rule.width + 1);
      const int* const weights = rule.weights.data();
      int sum = 0;
      for (int i = first; i < first + rule.width - 1; ++i) sum += weights[values[i]];
      for (int i = first; i < end; ++i) {
        sum += weights[values[i + rule.width - 1]];
        visit(i, rule, rule.penalties[sum]);
        sum -= weights[values[i]];
      }
      work_ += 5 + rule.width + 2 * (end - first);
      if (!go_on()) return;
    }
  }

  // Stops early once past `limit`.
  double PenaltyAt(const int* values, Seam seam, double limit = Walk::kNoRecord) {
    double total = 0;
    ForEachWindow(
        values, seam, [&](int, const WindowRule&, double penalty) { total += penalty; },
        [&] { return total <= limit; });
    return total;
  }

  // Every position of a window with a penalty is marked, and no other near the seam.
  void MarkDear(Seam seam) {
    const Seam near = {std::max(0, seam.begin - reach_), std::min(n_, seam.end + reach_)};
    std::fill(is_dear_.begin() + near.begin, is_dear_.begin() + near.end, 0);
    const auto mark = [&](int first, const WindowRule& rule, double penalty) {
      if (penalty > 0) std::fill_n(is_dear_.begin() + first, rule.width, 1);
    };
    ForEachWindow(values_.data(), near, mark, [] { return true; });
  }

  double PresentPenaltyAt(Seam seam) {
    const int end = std::min(n_, std::max(seam.end, seam.begin + 1));
    for (int i = seam.begin; i < end; ++i) {
      if (is_dear_[i] != 0) return PenaltyAt(values_.data(), seam);
    }
    return 0;
  }

  // The move rearranges [i, j). Unless it reverses, `k` values at an end go to the other.
  struct Shuffle {
    Kind kind;
    int i;
    int j;
    int k;

    int Source(int p) const {
      if (p < i || p >= j) return p;
      if (kind == kReverse) return i + j - 1 - p;
      if (kind == kForward) return p < j - k ? p + k : p - (j - k) + i;
      if (kind == kBackward) return p >= i + k ? p - k : p - i + j - k;
      return p < i + k ? p - i + j - k : p >= j - k ? p - (j - k) + i : p;
    }
    std::array<Seam, 2> Seams(bool after) const {
      const bool front = kind == kSwap || kind == (after ? kBackward : kForward);
      const bool back = kind == kSwap || kind == (after ? kForward : kBackward);
      return {Seam{i, front ? i + k : i}, Seam{back ? j - k : j, j}};
    }
    template <typename Item>
    void Apply(std::vector<Item>& items) const {
      const auto at = [&](int p) { return items.begin() + p; };
      if (kind == kReverse) return std::reverse(at(i), at(j));
      if (kind == kSwap) return void(std::swap_ranges(at(i), at(i + k), at(j - k)));
      std::rotate(at(i), at(kind == kForward ? i + k : j - k), at(j));
    }
  };

  Shuffle Draw() {
    constexpr std::array kKinds = {kReverse, kReverse, kReverse, kReverse,
                                   kReverse, kSwap,    kForward, kBackward};
    constexpr int kLooks = 8;
    SplitMix& random = walk_.random();
    const uint64_t bits = random.Next();
    int i = random.Below(n_);
    for (int look = 0; (bits & 0x300) == 0 && look < kLooks && is_dear_[i] == 0; ++look)
      i = random.Below(n_);
    const int j = random.Below(n_);
    const Kind kind = kKinds[bits & 7];
    return {kind, std::min(i, j), std::max(i, j) + 1,
            kind == kReverse     ? 0
            : (bits & 0x30) == 0 ? 2
                                 : 1};
  }

  bool ChangesTie(const Shuffle& shuffle) const {
    for (auto p = std::ranges::lower_bound(ties_, shuffle.i); p != ties_.end() && *p < shuffle.j;
         ++p) {
      if (values_[shuffle.Source(*p)] != values_[*p]) return true;
    }
    return false;
  }

  // Returns what the walk's energy rose by, if it took the move.
  std::optional<double> PutToWalk(const Shuffle& shuffle, double threshold) {
    const int64_t start = walk_.meter().work();
    if (credit_ < 0) return std::nullopt;
    Flush();
    changes_.clear();
    for (int p = shuffle.i; p < shuffle.j; ++p) {
      const VarId x = (*row_->variables)[p];
      changes_.push_back({x, labels_.Translate(row_->widest, values_[shuffle.Source(p)], x)});
      if (changes_.back().value == kNoValue) return std::nullopt;
    }
    const double before = walk_.landscape().energy();
    const bool is_taken = walk_.Attempt(changes_, threshold);
    credit_ -= walk_.meter().work() - start;
    return is_taken ? std::optional(walk_.landscape().energy() - before) : std::nullopt;
  }

  // Returns what it added.
  double TryOne() {
    const Shuffle shuffle = Draw();
    const int length = shuffle.j - shuffle.i;
    constexpr int64_t kMostCredit = 1'000'000;
    credit_ = std::min(credit_ + 25 + work_, kMostCredit);
    walk_.meter().Charge(25 + std::exchange(work_, 0));
    if (length < std::max(2, 2 * shuffle.k)) return 0;
    // Seams that share a window are costed as one.
    const bool is_short = length - 2 * shuffle.k <= reach_;
    const auto seams = [&](bool after) {
      return is_short ? std::array{Seam{shuffle.i, shuffle.j}, Seam{0, 0}} : shuffle.Seams(after);
    };
    double step = 0;
    for (const Seam seam : seams(false)) step -= PresentPenaltyAt(seam);
    const double threshold = walk_.Threshold();
    for (const Seam seam : seams(true)) {
      const int end = std::min(n_, seam.end + reach_);
      for (int p = std::max(0, seam.begin - reach_); p < end; ++p)
        trial_[p] = values_[shuffle.Source(p)];
      work_ += int64_t{2} * reach_;
      step += PenaltyAt(trial_.data(), seam, threshold - step);
      if (step > threshold) return 0;
    }
    if (ChangesTie(shuffle)) {
      const std::optional<double> rise = PutToWalk(shuffle, threshold);
      if (!rise) return 0;
      step = *rise;
    } else {
      is_ahead_ = true;
      if (step < 0)
        walk_.AddDescent(-step, n_ * (walk_.meter().work() -
                                      std::exchange(last_descent_, walk_.meter().work())));
    }
    shuffle.Apply(values_);
    shuffle.Apply(is_dear_);
    for (const Seam seam : seams(true)) MarkDear(seam);
    work_ += 30 + length / 2;
    return step;
  }

  Walk& walk_;
  const Labels& labels_ = walk_.landscape().patterns().labels;
  std::vector<WindowedRow> rows_;
  std::vector<Change> changes_;
  int64_t work_ = 0;
  int64_t last_descent_ = 0;
  int64_t credit_ = 0;  // The work that moves on tied positions may still take.
  // Of the row in hand.
  const WindowedRow* row_ = nullptr;
  int n_ = 0;
  int reach_ = 0;  // The widest window, less one.
  std::vector<int> values_;
  std::vector<int> ties_;  // Ascending.
  bool is_ahead_ = false;  // Of the walk.
  std::vector<int> trial_;
  std::vector<uint8_t> is_dear_;
};

}  // namespace

std::unique_ptr<Move> MakeWindowMove(Walk& walk) {
  std::vector<WindowedRow> rows = WindowFinder(walk.landscape()).Run();
  return rows.empty() ? nullptr : std::make_unique<WindowMove>(walk, std::move(rows));
}

}  // namespace trailbound::internal
