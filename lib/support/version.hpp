#pragma once

#include <string_view>

namespace nimby {

/// The release, such as "0.1.0".
std::string_view version();

/// The compiler that built the library, such as "GNU 12.2.0".
std::string_view compiler();

}  // namespace nimby
