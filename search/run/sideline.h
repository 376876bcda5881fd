// The methods that work on a problem as it was stated, while the exact methods flatten, presolve
// and search it.
//
// Those steps cannot all be put down and taken up again, but they all poll their meter. So the
// sideline takes its turns inside the polls, on a meter of its own, and the two meet only in the
// stated problem's incumbent. No step can then hold up the search for solutions.
#ifndef TRAILBOUND_SEARCH_RUN_SIDELINE_H_
#define TRAILBOUND_SEARCH_RUN_SIDELINE_H_

#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "model/structure/structure.h"
#include "search/run/offer.h"
#include "search/run/prospects.h"
#include "search/run/schedule.h"

namespace trailbound::internal {

class Sideline {
 public:
  // How it works with the sidelines of other threads. Either may be empty.
  struct Allies {
    std::function<double(double)> own_part;  // Of this thread's work, given the share in all.
    std::function<bool(Cost)> have_found;    // Whether the solution of that cost is theirs.
  };

  // It runs in the polls of the context's meter, until it is destroyed.
  Sideline(const Context& stated, std::span<const MethodSpec> methods);
  Sideline(const Sideline&) = delete;
  Sideline& operator=(const Sideline&) = delete;
  ~Sideline();

  // The exact methods have been left out, so it should not go on for ever in vain.
  void NoteLostMethod() { schedule_.NoteLostMethod(); }
  // The other side has moves that suit the problem better, so it needs more gains for its share.
  void StandBack() { stands_back_ = true; }
  // Runs the methods alone, for when the exact ones are not wanted or have given up.
  void Finish();
  // The same for a while, at no cost to its later share. False once it is over.
  bool RunAlone(int64_t work);
  void set_allies(Allies allies) { allies_ = std::move(allies); }

 private:
  // A part of the gap that one side has closed.
  struct Gain {
    int64_t work;
    double size;
    bool is_own;
  };

  void Open();
  void CatchUp();
  void TakeTurn(int64_t work);
  void NoteGain(bool is_own);
  double Share();

  Meter& main_;
  Meter meter_;
  Context context_;
  std::vector<MethodSpec> methods_;
  Structure structure_;
  Schedule schedule_;
  Prospects prospects_;
  Allies allies_;
  bool is_open_ = false;
  bool stands_back_ = false;
  bool is_over_ = false;
  int64_t main_work_;       // As last seen.
  int64_t unsettled_ = 0;   // Of that, what has not yet earned it credit.
  double credit_ = 0;       // The work that it is owed.
  int64_t head_start_ = 0;  // What is left of it. A first solution ends it.
  int64_t trial_ = 0;       // The work for which the exact methods have at least half.
  // As last seen.
  Cost cost_;
  Cost bound_ = 0;
  bool has_solution_ = false;
  bool leads_ = true;         // The best solution is its own.
  int64_t work_at_gain_ = 0;  // Its own, when it last found a better solution.
  std::vector<Gain> gains_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_SIDELINE_H_
