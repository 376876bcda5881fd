// What every annealing walk has, whatever it walks on: a temperature, the rule that takes or
// refuses a move, and the measures by which its cooling and its mix of moves are steered.
#ifndef TRAILBOUND_SEARCH_ANNEALING_METROPOLIS_H_
#define TRAILBOUND_SEARCH_ANNEALING_METROPOLIS_H_

#include <array>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "base/meter.h"
#include "base/split_mix.h"

namespace trailbound::internal {

class Metropolis {
 public:
  static constexpr double kNoRecord = std::numeric_limits<double>::infinity();

  // The meter outlives this.
  Metropolis(Meter& meter, uint64_t seed, int num_variables);
  virtual ~Metropolis() = default;

  virtual double energy() const = 0;
  virtual bool is_feasible() const = 0;

  Meter& meter() const { return meter_; }
  SplitMix& random() { return random_; }

  double temperature() const { return temperature_; }
  void set_temperature(double temperature) { temperature_ = temperature; }
  // The most that the next move may add.
  double Threshold() { return kTolerance + temperature_ * exponentials_[random_.Next() >> 54]; }

  // What a broken constraint's weight gains when it cannot be repaired.
  double breakout() const { return breakout_; }
  void set_breakout(double breakout) { breakout_ = breakout; }
  // What its downhill moves have gained, in all.
  double descent() const { return descent_; }
  void AddDescent(double gain, int64_t stillness);

  // Its clock, which counts its own work.
  void Pass(int64_t work) { clock_ += work; }

  // While this is set no move is taken, and it gets the rise of each that breaks nothing.
  void set_probe(std::vector<double>* rises) { rises_ = rises; }
  bool is_probing() const { return rises_ != nullptr; }

 protected:
  static constexpr double kTolerance = 1e-6;

  // A move that is no mere step on a plateau has changed the variable. Returns for how long it had
  // stood still.
  int64_t Stir(int variable) { return clock_ - std::exchange(stirred_at_[variable], clock_); }
  void NoteRise(double rise) { rises_->push_back(rise); }

 private:
  Meter& meter_;
  SplitMix random_;
  std::array<float, 1024> exponentials_{};
  double temperature_ = 0;
  double breakout_ = 0;
  double descent_ = 0;
  double novelty_;
  int64_t clock_ = 0;
  std::vector<int64_t> stirred_at_;
  std::vector<double>* rises_ = nullptr;
};

// One kind of move.
class Move {
 public:
  virtual ~Move() = default;
  // Offers the walk a move or a few, and charges for making them.
  virtual void Step() = 0;
};

// It reorders the sample, which is not empty.
double Quantile(std::vector<double>& sample, double fraction);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_ANNEALING_METROPOLIS_H_
