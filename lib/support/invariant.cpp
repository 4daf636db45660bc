#include "nimby/lib/support/invariant.hpp"

#include <cstdio>
#include <cstdlib>

namespace nimby {

void report_broken_invariant(const char* condition, const char* file, int line) {
    std::fprintf(stderr, "%s:%d: the invariant %s is broken\n", file, line, condition);
    std::abort();
}

}  // namespace nimby
