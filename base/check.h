// Invariants, checked at run time in three tiers. A condition must have no side effects.
//
// A check that fails is a fault in this library, never in its input. It throws std::logic_error,
// which the API reports as an internal error: the library neither prints nor exits.
#ifndef TRAILBOUND_BASE_CHECK_H_
#define TRAILBOUND_BASE_CHECK_H_

namespace trailbound::internal {

[[noreturn, gnu::cold]] void FailCheck(const char* condition, const char* file, int line);

#ifdef TRAILBOUND_HOT_CHECKS
inline constexpr bool kHotChecks = true;
#else
inline constexpr bool kHotChecks = false;
#endif

// Always on. For what costs next to nothing beside the step that it guards.
#define TB_CHECK(condition) \
  ((condition) ? void() : ::trailbound::internal::FailCheck(#condition, __FILE__, __LINE__))

// For inner loops. On in the sanitized builds.
#define TB_CHECK_HOT(condition) (::trailbound::internal::kHotChecks ? TB_CHECK(condition) : void())

// For rebuilds from scratch. On under the parameter `engine.slow_checks`, as in the random tests.
#define TB_CHECK_SLOW(meter, condition) \
  ((meter).parameters().slow_checks() ? TB_CHECK(condition) : void())

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_CHECK_H_
