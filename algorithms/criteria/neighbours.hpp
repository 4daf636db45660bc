#pragma once

#include "nimby/algorithms/criteria/point_screen.hpp"

namespace nimby::general {

/// Finds the avoided segments near a site or a box, by the quickest means at hand.
///
/// A search that closes in on a site asks thousands of questions about one spot, so the few segments that can be
/// nearest there are kept in a list. Many points are asked of the sieve's index, which takes a tenth of the time
/// to build that a layer's does. Their layer is built only when a question has too many points for that.
class Neighbours {
public:
    Neighbours(const Problem& problem, const RunControl& control);
    Neighbours(const Neighbours&) = delete;
    Neighbours& operator=(const Neighbours&) = delete;

    /// The layers that have been built, which are all that have areas.
    [[nodiscard]] const std::vector<Clearance>& layers() const { return problem_.avoided(); }
    /// Null unless what is avoided is many points.
    [[nodiscard]] PointScreen* sieve() { return sieve_ ? &*sieve_ : nullptr; }

    /// The segment of least weighted distance. It may instead be any whose distance is at most `enough` even at
    /// `reach` from the site.
    Clearance::Least nearest_to(Point site, double enough = -infinity, double reach = 0);
    /// Calls `visit` for at least those that are nearest somewhere in the box, given that L is at most the level
    /// there.
    void for_each_near(const Box& box, double level, const std::function<void(const Obstacle&)>& visit);
    /// Says that many questions about this box and its surroundings may follow.
    void dwell_on(const Box& box);

private:
    struct Spot {
        Box box;
        std::vector<Obstacle> segments;  ///< None if they are too many.
    };

    [[nodiscard]] const Spot* spot_around(const Box& box) const;
    [[nodiscard]] bool may_reach(const Obstacle& obstacle, const Box& box, double level) const;
    /// It gives up, and returns false, once `visit` does.
    bool search(const Box& box, double level, const std::function<bool(const Obstacle&)>& visit);

    Problem problem_;
    Gauge gauge_;
    std::optional<PointScreen> sieve_;
    std::vector<Spot> spots_;
    std::optional<Obstacle> last_;
};

}  // namespace nimby::general
