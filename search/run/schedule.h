// Lets several methods take turns, each with its share of the counted work.
//
// The share is that of its offer, times what it says of itself in Method::Merit(), times what its
// solutions have lately earned it while no proof is in sight.
//
// When memory runs out, the method that has taken the most is left out, and the others go on.
#ifndef TRAILBOUND_SEARCH_RUN_SCHEDULE_H_
#define TRAILBOUND_SEARCH_RUN_SCHEDULE_H_

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "search/method.h"
#include "search/run/offer.h"
#include "search/run/prospects.h"

namespace trailbound::internal {

// How several workers go about one method.
enum class Sharing {
  kSolo,     // One of them runs it.
  kSeeded,   // It only finds solutions. Each runs it with its own seed.
  kClauses,  // It is a MailingMethod. Each runs it with its own seed, and they swap clauses.
  kTree,     // It is a TreeMethod, and they share its open nodes.
};

class Schedule final : public Method {
 public:
  struct Entry {
    std::string name;  // In the statistics.
    Offer offer;
    // Called at its first turn, so a method that is never needed costs nothing. It may give null,
    // for the reason `misfit`.
    std::function<std::unique_ptr<Method>()> make;
    const char* misfit = "it finds nothing to work on";
    Sharing sharing = Sharing::kSolo;
  };

  // A problem that is not large is first given the chance of a quick proof.
  explicit Schedule(Context context, bool is_large = true)
      : context_(std::move(context)), prospects_(context_, is_large) {}

  const Context& context() const { return context_; }
  // Keeps it if its offer fits.
  void Add(Entry entry);
  // Before the first turn.
  void Revise(const std::function<void(Entry&)>& revise) {
    for (Turn& turn : turns_) revise(turn.entry);
  }
  // One that was never among its entries did not fit in memory.
  void NoteLostMethod() { lost_a_method_ = true; }
  bool Run(int64_t work) override;

 private:
  struct Turn {
    Entry entry;
    std::unique_ptr<Method> method;
    int64_t work = 0;  // Each bit over its merit at the time.
    double own_work = 0;
    double own_work_at_gain = 0;
    // The part of the gap that its solutions have closed, and the work that took. Both fade.
    double recent_gain = 0;
    double recent_work = 1;
    int64_t bytes = 0;  // What the solve's memory has grown by in its turns.
    bool over = false;
  };

  Turn* Next();
  void Take(Turn& turn, int64_t length);
  void NoteGain(Turn& turn, double gain, int64_t work);
  double Pace(const Turn& turn) const;
  double MeritOf(const Turn& turn);
  void MakeRoom(Turn& stopped);
  bool IsStuck() const;

  Context context_;
  Prospects prospects_;
  std::vector<Turn> turns_;
  int64_t work_ = 0;
  int64_t side_work_ = context_.meter.side_work();  // As last seen.
  // What counts towards the offers' delays. Little of the past does, or all would start at once.
  int64_t waited_ = std::min<int64_t>(side_work_, 200'000'000);
  int64_t work_at_last_gain_ = 0;
  bool lost_a_method_ = false;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_SCHEDULE_H_
