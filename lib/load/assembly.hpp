#pragma once

#include "nimby/lib/load/load.hpp"

namespace nimby::loading {

/// Puts a problem together from its input, if it has one, and from all that the options add to that.
///
/// The layers that count in L are read first, because they choose the plane and the default region. The region
/// then tells how much of the other layers can matter.
LoadedProblem assemble(std::optional<InstanceFile> input, const LoadOptions& options);

}  // namespace nimby::loading
