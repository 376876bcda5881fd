// Junker's QuickXplain: finds the k items out of n that a conflict needs, in about 2k log(n / k)
// questions.
#ifndef TRAILBOUND_API_SOLVING_QUICK_XPLAIN_H_
#define TRAILBOUND_API_SOLVING_QUICK_XPLAIN_H_

#include <span>
#include <vector>

namespace trailbound::api {

// Holds a stack of sets of items.
class ConflictOracle {
 public:
  virtual void Include(std::span<const int> items) = 0;
  virtual void DropLast() = 0;
  // Whether the items included are in conflict. If it may miss one, the result below is still a
  // conflict, though perhaps not a minimal one.
  virtual bool InConflict() = 0;

 protected:
  ~ConflictOracle() = default;
};

// A minimal subset of `candidates` that is in conflict with what is included, given that they all
// are. Their order is kept, and earlier ones are preferred.
std::vector<int> QuickXplain(ConflictOracle& oracle, std::span<const int> candidates);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_SOLVING_QUICK_XPLAIN_H_
