// Whoever takes a problem through Reduce(): it searches what is left, and may come between the
// steps before that, as search/parallel does.
#ifndef TRAILBOUND_SEARCH_ESCORT_H_
#define TRAILBOUND_SEARCH_ESCORT_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "search/method.h"
#include "search/run/options.h"

namespace trailbound::internal {

class Sideline;
struct MethodSpec;

class Escort {
 public:
  // The sideline has been made of those methods, and has had no turn yet. `rest` does all that
  // remains of the solve, and is given the incumbent for the exact methods.
  virtual void Accompany(const Context& stated, std::span<const MethodSpec> /*methods*/,
                         Sideline& /*sideline*/, const std::function<void(Incumbent&)>& rest) {
    rest(stated.incumbent);
  }
  // Gives a method that may prove the optimum its one turn before presolve.
  virtual void Open(const Context& /*flat*/, std::unique_ptr<Method> method, int64_t work) {
    method->Run(work);
  }
  // Not called if the steps before it settle the problem.
  virtual void Search(const Context& reduced, const Options& options) = 0;

 protected:
  ~Escort() = default;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_ESCORT_H_
