#pragma once

#include "nimby/apps/reports/thinning.hpp"

/// What a map puts first: the part that fills its frame, and the towns that get a name.
namespace nimby::reports {

/// Sets `focus`. A country's remote islands would leave its mainland a corner of the frame, so the smallest parts
/// of the region are left outside it if that halves the area shown, with a note. The sites are always inside.
void choose_focus(Thinned& shown, const Scene& scene);

/// Sets `labelled` and `nearest_labelled`, from `points`.
void choose_labels(Thinned& shown, const Scene& scene);

}  // namespace nimby::reports
