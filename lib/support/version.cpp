#include "nimby/lib/support/version.hpp"

namespace nimby {

std::string_view version() {
    return NIMBY_VERSION;
}

std::string_view compiler() {
    return NIMBY_COMPILER;
}

}  // namespace nimby
