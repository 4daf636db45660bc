#pragma once

#include "nimby/algorithms/several/examination.hpp"
#include "nimby/lib/support/random.hpp"

namespace nimby::several {

/// Steps 1 to 3 of `clique_search.hpp`, on one cover.
class Refutation {
public:
    /// The level is the higher of `aspiration` and the incumbent's threshold, and rises with that.
    Refutation(SiteDomain& domain, const Requirements& requirements, IncumbentSites& incumbent, double aspiration,
               WorkCounter& effort, Counters& counters);

    /// Returns whether no sites reach `level()`. It gives up once `is_enough` says so.
    bool run(const std::function<bool()>& is_enough);

    [[nodiscard]] double level() const { return level_; }
    [[nodiscard]] int rises() const { return rises_; }
    [[nodiscard]] Cover& cover() { return cover_; }

private:
    [[nodiscard]] Target accepted() const {
        return requirements_->target(level_ - leeway_, Requirements::Leniency::accepting);
    }
    [[nodiscard]] double clearance_leeway() const;

    /// Returns whether it has found P cells without a conflict.
    bool search_thoroughly();

    [[nodiscard]] int longer_axis(const Vertices& cells) const;

    void examine();

    /// Returns the cells to split, which are none if the incumbent has reached the level.
    std::vector<Split> try_to_place();

    /// A push stays within one face of the rules, and along a road it would creep from each to the next.
    void move_worst_site();

    void push();

    SiteDomain* domain_;
    const Requirements* requirements_;
    IncumbentSites* incumbent_;
    WorkCounter* effort_;
    Counters* counters_;
    double level_;
    double leeway_;
    Cover cover_;
    Random random_;
    Vertices cells_;
    int rises_ = 0;
    double exact_work_ = 0;
    double vain_pushing_ = 0;
};

}  // namespace nimby::several
