// Lets several methods take turns, each with its share of the counted work.
//
// When memory runs out, the method that has taken the most is left out, and the others go on.
#ifndef TRAILBOUND_SEARCH_RUN_SCHEDULE_H_
#define TRAILBOUND_SEARCH_RUN_SCHEDULE_H_

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "search/method.h"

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
    std::string name = "other";  // In the statistics.
    bool enabled = true;         // Its switch among the parameters.
    std::string why;             // Noted when it starts.
    // Called at its first turn, so a method that is never needed costs nothing. May return null.
    std::function<std::unique_ptr<Method>()> make;
    double share = 1;
    int64_t after = 0;  // It waits until the others have done this much work.
    Sharing sharing = Sharing::kSolo;
  };

  explicit Schedule(Context context) : context_(std::move(context)) {}

  const Context& context() const { return context_; }
  void Add(Entry entry) {
    if (entry.enabled) turns_.push_back({std::move(entry)});
  }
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
    int64_t work = 0;
    int64_t bytes = 0;  // What the solve's memory has grown by in its turns.
    bool over = false;
  };

  Turn* Next();
  void Take(Turn& turn, int64_t length);
  void MakeRoom(Turn& stopped);
  bool IsStuck() const;

  Context context_;
  std::vector<Turn> turns_;
  int64_t work_ = 0;
  int64_t work_at_last_gain_ = 0;
  bool lost_a_method_ = false;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_SCHEDULE_H_
