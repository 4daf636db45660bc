#include "nimby/algorithms/planar/squares.hpp"

#include "nimby/algorithms/planar/box_distances.hpp"

namespace nimby {

Square Square::around(const Instance& instance) {
    const Box& bounds = instance.region().bounds();
    Box box{bounds.low, bounds.low + Point{bounds.longer_side(), bounds.longer_side()}};
    box.include(bounds);
    return {box, Patch(instance.region().pieces()),
            std::make_shared<const std::vector<DemandPoint>>(instance.protected_points())};
}

std::vector<Square> Square::quarters() const {
    std::vector<Square> children;
    for (const Box& quarter : box.quarters()) {
        auto part = patch.part(quarter);
        if (!part) continue;
        // What lies wholly on the line between two quarters needs to be in only one of them.
        const auto repeats = [&](const Square& other) { return other.box.contains(part->box()); };
        if (std::ranges::none_of(children, repeats))
            children.push_back({quarter, std::move(*part), points, bound, depth + 1});
    }
    return children;
}

void Square::filter_points(Metric metric) {
    auto near =
        points_near(metric, *points, patch.box(), std::min(bound, corner_bound(metric, *points, patch.box())));
    if (near.size() < points->size()) points = std::make_shared<const std::vector<DemandPoint>>(std::move(near));
}

void SquareLog::note(const Square& square, BoxFate fate, int phase) {
    ++boxes_;
    if (fate == BoxFate::pruned) {
        ++pruned_;
        pruned_area_[0] += square.patch.area();
        pruned_area_.at(phase) += square.patch.area();
    }
    control_->report_box({square.box, phase, square.depth, fate});
}

double SquareLog::pruned_share(int phase) const {
    return area_ > 0 ? std::min(pruned_area_.at(phase) / area_, 1.0) : 0;
}

Counters SquareLog::counters() const {
    return {{"boxes", boxes_}, {"boxes_pruned", pruned_}, {"area_pruned", pruned_share()}};
}

OptionSpec tolerance_option() {
    return OptionSpec::positive("tolerance", "1e-4", "the relative gap at which to stop");
}

OptionSpec max_boxes_option() {
    return OptionSpec::integer("max-boxes", "5000000", "stop when this many squares are stored", 1);
}

}  // namespace nimby
