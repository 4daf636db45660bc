#pragma once

#include <functional>
#include <span>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/algorithms/several/vertex_set.hpp"
#include "nimby/algorithms/several/work_counter.hpp"

namespace nimby::several {

/// For each town, the places that can serve it, the cheapest first.
class ServiceLists {
public:
    struct Entry {
        double cost;
        Vertex place;
    };
    /// The costs of serving one town from each place.
    using Costs = std::function<void(std::size_t town, std::span<double> costs)>;

    /// With more entries than this in all, about 800 MB, each list is cut short.
    static constexpr std::size_t most_entries = 50'000'000;

    /// A list ends below its town's entry in `caps`, if there are any. They are incomplete if the effort is over.
    ServiceLists(std::size_t towns, std::size_t places, const Costs& costs, std::span<const double> caps,
                 WorkCounter& effort);

    [[nodiscard]] std::size_t towns() const { return caps_.size(); }
    [[nodiscard]] std::size_t places() const { return places_; }
    [[nodiscard]] std::size_t size() const { return entries_.size(); }
    [[nodiscard]] std::span<const Entry> of(std::size_t town) const {
        return std::span(entries_).subspan(starts_[town], starts_[town + 1] - starts_[town]);
    }
    /// The list has every place that is cheaper than this.
    [[nodiscard]] double cap(std::size_t town) const { return caps_[town]; }

    /// Without the closed places, and each list ending at its first open one.
    [[nodiscard]] ServiceLists narrowed(const VertexSet& closed, const VertexSet& open) const;

private:
    ServiceLists() = default;

    std::size_t places_ = 0;
    std::vector<Entry> entries_;
    std::vector<std::size_t> starts_{0};
    std::vector<double> caps_;
};

}  // namespace nimby::several
