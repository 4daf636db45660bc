#pragma once

namespace nimby {

/// Prints the condition and its place, and aborts.
[[noreturn]] void report_broken_invariant(const char* condition, const char* file, int line);

}  // namespace nimby

/// States something that nimby's own code guarantees, whatever the input. It is checked in builds with the CMake
/// option NIMBY_CHECK_INVARIANTS, as those with the sanitizers are, so it may be slow. Other builds compile the
/// condition and never run it. For bad input, use `refuse`.
#ifdef NIMBY_CHECK_INVARIANTS
#define NIMBY_ASSERT(...) \
    ((__VA_ARGS__) ? void() : ::nimby::report_broken_invariant(#__VA_ARGS__, __FILE__, __LINE__))
#else
#define NIMBY_ASSERT(...) (false ? void(__VA_ARGS__) : void())
#endif
