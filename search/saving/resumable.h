// A method that can write down what it has found out, so that another can go on from there: one in
// a later run, by way of a checkpoint, or one on another thread.
//
// A record holds of the solutions that are cheaper than the writer's incumbent. It goes only to a
// method of the same name on the same problem, whose incumbent is at least as good. That one may
// have other parameters or be of another release, so a record opens with a digest of what it rests
// on, and one that does not match is passed over.
#ifndef TRAILBOUND_SEARCH_SAVING_RESUMABLE_H_
#define TRAILBOUND_SEARCH_SAVING_RESUMABLE_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "base/hashing.h"
#include "search/saving/wire.h"

namespace trailbound::internal {

class Resumable {
 public:
  // Between turns, also once the meter has stopped. Empty if the last record should stand.
  virtual std::string Save() = 0;
  // Before the first turn, if it is ever to be saved. The record may be empty.
  virtual void Restore(std::string_view record) = 0;
  // For a TreeMethod, before that: another worker prepares the root, and Restore() will be called
  // between turns with each of its records.
  virtual void Follow() {}

 protected:
  ~Resumable() = default;
};

class RecordDigest {
 public:
  void Add(uint64_t number) { value_ = Scramble(value_ ^ number); }
  // Writes it, or reads one. False if that is another, and then the rest must not be read.
  [[nodiscard]] bool Pass(Wire& wire) const {
    uint64_t passed = value_;
    wire(passed);
    return passed == value_;
  }

 private:
  // Raise this in any release that changes what some record holds or means.
  static constexpr uint64_t kLayout = 1;

  uint64_t value_ = Scramble(kLayout);
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_SAVING_RESUMABLE_H_
