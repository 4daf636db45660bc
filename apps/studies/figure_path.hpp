#pragma once

#include "nimby/lib/text/json.hpp"

namespace nimby::studies {

/// The number at a path such as "segments/0/from/L" in a command's JSON. `null` is infinity, and a flag is 0 or 1.
///
/// In a list, a step is a position (-1 is the last), or `#` for the list's length, or a filter such as `region=II`
/// or `from.location=98,144`, which keeps the entries that have that text or those numbers there. A position that
/// a filter leaves empty gives NaN, which matches no figure. Throws an InputError for any other step that leads
/// nowhere.
double figure_at(const Json& result, std::string_view path);

}  // namespace nimby::studies
