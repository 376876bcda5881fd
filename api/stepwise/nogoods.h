// The hard clauses that a host adds to a live engine. They are watched beside the kernels, which
// can take a function only at their root.
//
// A clause that comes when fewer than two of its conditions can hold has nothing to watch. It is
// enforced, and set aside until that frame is closed; then it is looked at again.
#ifndef TRAILBOUND_API_STEPWISE_NOGOODS_H_
#define TRAILBOUND_API_STEPWISE_NOGOODS_H_

#include <utility>
#include <vector>

#include "model/assumption.h"

namespace trailbound::api {

class Nogoods {
 public:
  using Conditions = std::vector<internal::Assumption>;

  // The domains that the clauses are on.
  class Domains {
   public:
    // Whether a value that is left meets it.
    virtual bool Admits(const internal::Assumption& condition) const = 0;
    // Removes the others. False on a failure.
    virtual bool Deduce(const internal::Assumption& condition) = 0;

   protected:
    ~Domains() = default;
  };

  const std::vector<Conditions>& clauses() const { return clauses_; }
  void Add(Conditions clause);

  // The variable has lost a value.
  void Wake(internal::VarId x) {
    if (x < watches_.size() && !watches_[x].empty()) woken_.push_back(x);
  }
  bool has_work() const { return !waiting_.empty() || !woken_.empty(); }
  // Under so many open frames. False on a failure. What it deduces may give it more work.
  bool Propagate(Domains& domains, int num_frames);
  // Only so many frames are left open. Returns whether clauses wait to be looked at.
  bool Backtrack(int num_frames);

 private:
  struct Watch {
    int clause;
    int place;  // 0 or 1.
  };

  bool Mend(Watch watch, const Domains& domains);
  void Attach(Watch watch);
  bool Admit(int clause, Domains& domains, int num_frames);

  std::vector<Conditions> clauses_;
  std::vector<std::vector<Watch>> watches_;  // By variable.
  std::vector<internal::VarId> woken_;
  std::vector<int> waiting_;
  std::vector<std::pair<int, int>> aside_;  // The frames that were open, and the clause.
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_NOGOODS_H_
