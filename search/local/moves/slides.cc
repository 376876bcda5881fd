// Moves of a variable whose values are pairs, such as a period and a room, along one of the two.
#include <algorithm>
#include <array>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "model/structure/lists.h"
#include "search/local/moves/move.h"

namespace trailbound::internal {
namespace {

class SlideMove final : public Move {
 public:
  explicit SlideMove(Walk& walk) : walk_(walk), landscape_(walk.landscape()) {
    const Problem& problem = landscape_.patterns().problem;
    for (const VarId x : landscape_.free()) {
      for (const Rules::Image& image : landscape_.rules().images(x)) {
        const ValueIndex size = problem.variables[x].size;
        if (problem.variables[image.y].size == size) continue;
        const auto [entry, is_new] =
            fibres_.try_emplace(std::pair(image.values, problem.variables[image.y].size));
        tracks_.push_back({x, image.y, &entry->second});
        if (!is_new) continue;
        entry->second = Lists<int>(problem.variables[image.y].size, [&](auto add) {
          for (int a = 0; a < size; ++a) add(image.At(a), a);
        });
        walk.meter().Charge(10 * size);
      }
    }
  }

  bool applies() const { return !tracks_.empty(); }

  void Step() override {
    constexpr int kOneInAnywhere = 4;
    SplitMix& random = walk_.random();
    const Assignment& values = walk_.values();
    const Track& track = random.Pick(tracks_);
    const VarId x = track.x;
    const ValueIndex num_images = landscape_.patterns().problem.variables[track.image].size;
    const std::span<const int> fibre =
        (*track.fibres)[random.Below(kOneInAnywhere) == 0
                            ? random.Below(static_cast<int>(num_images))
                            : values[track.image]];
    walk_.meter().Charge(70);
    if (fibre.empty()) return;
    std::array<Change, 2> changes = {Change{x, random.Pick(fibre)}, Change{x, kNoValue}};
    if (changes[0].value == values[x]) return;
    landscape_.linear().ForEachFull(x, changes[0].value,
                                    [&](int, VarId holder) { changes[1].x = holder; });
    const VarId y = changes[1].x;
    const double threshold = walk_.Threshold();
    double rise = Clashes(changes[0], y);
    if (y != x && rise <= threshold) {
      changes[1].value = landscape_.patterns().labels.Translate(x, values[x], y);
      if (changes[1].value == kNoValue || !landscape_.IsFree(y)) return;
      rise += Clashes(changes[1], x);
    }
    if (rise <= threshold) walk_.Attempt(std::span(changes).first(y != x ? 2 : 1), threshold);
  }

 private:
  struct Track {
    VarId x;
    VarId image;
    const Lists<int>* fibres;  // The values with each image.
  };

  // The weights of the full linear rows that the change's images would enter, but for those which
  // `partner` holds.
  double Clashes(const Change& change, VarId partner) const {
    double weights = 0;
    for (const Rules::Image& image : landscape_.rules().images(change.x)) {
      const ValueIndex a = image.At(change.value);
      if (a == walk_.values()[image.y]) continue;
      landscape_.linear().ForEachFull(image.y, a, [&](int t, VarId holder) {
        const auto is_holder = [&](const Rules::Image& own) { return own.y == holder; };
        if (landscape_.rules().IsDefining(t) ||
            std::ranges::any_of(landscape_.rules().images(partner), is_holder))
          return;
        weights += landscape_.violations().weight(t);
      });
    }
    return weights;
  }

  Walk& walk_;
  const Landscape& landscape_;
  std::map<std::pair<const int*, ValueIndex>, Lists<int>> fibres_;
  std::vector<Track> tracks_;
};

}  // namespace

std::unique_ptr<Move> MakeSlideMove(Walk& walk) {
  auto move = std::make_unique<SlideMove>(walk);
  return move->applies() ? std::move(move) : nullptr;
}

}  // namespace trailbound::internal
