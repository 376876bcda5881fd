// Every solution of a small model, by brute force. Throws on a fault (see api/errors.h).
#ifndef TRAILBOUND_API_TESTING_CENSUS_H_
#define TRAILBOUND_API_TESTING_CENSUS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "api/errors.h"
#include "base/split_mix.h"
#include "trailbound/model.h"
#include "trailbound/options.h"

namespace trailbound::api {

using Domains = std::vector<std::vector<Value>>;

struct Census {
  explicit Census(const Model& model);

  // Strictly, in the model's direction. Forbidden() is the worst.
  bool IsBetter(const Cost& a, const Cost& b) const {
    return !a.is_forbidden() && (b.is_forbidden() || (maximize ? a > b : a < b));
  }
  Cost Worsened(const Cost& cost, const Cost& penalty) const;

  bool maximize;
  Domains domains;
  std::vector<Solution> solutions;  // Best first.
};

// Calls visit(tuple) on each tuple of the domains, of which there may be a million.
void ForEachTuple(const Domains& domains,
                  const std::function<void(const std::vector<Value>&)>& visit);

std::string Spelt(const std::vector<Value>& values);

[[noreturn]] inline void Mismatch(const std::string& what) { Fail(absl::InternalError(what)); }

// A seed means the same under any standard library.
class Dice {
 public:
  explicit Dice(uint64_t seed) : generator_(seed) {}

  int Below(size_t bound) { return static_cast<int>(generator_.Next() % bound); }

  template <typename T>
  const T& OneOf(const std::vector<T>& items) {
    return items[Below(items.size())];
  }

  // Keeps one item, and each of the others with odds of three to one.
  std::vector<Value> Most(const std::vector<Value>& items) {
    const Value sure = OneOf(items);
    std::vector<Value> kept;
    for (const Value item : items) {
      if (item == sure || Below(4) > 0) kept.push_back(item);
    }
    return kept;
  }

 private:
  internal::SplitMix generator_;
};

// Makes random calls on the stepwise engine, wrong ones too, and checks all that it then says.
void WalkEngine(const Model& model, const Options& options, const Census& census, Dice& dice);

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_TESTING_CENSUS_H_
