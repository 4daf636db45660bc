#pragma once

#include <optional>

#include "nimby/algorithms/models/maximin_mip.hpp"
#include "nimby/algorithms/models/site_model.hpp"
#include "nimby/lib/model/frontier.hpp"

namespace nimby {

/// How much each criterion matters. The two are not negative, and sum to 1.
struct Importance {
    double least = 0.5;
    double total = 0.5;

    /// Divides by the sum. Throws an InputError if a part is negative, or both are zero.
    static Importance of(double least, double total);
};

/// What a decision maker asks for: the Achievement Scalarizing Program (ASP) of section 4.1, after Wierzbicki.
///
/// It seeks the site with the least deviation from a reference point, which may be negative: a reference that can
/// be beaten is beaten.
struct Aspiration {
    Outcome reference;
    Importance importance;
    /// What each shortfall is divided by: the thesis takes the ideal L and the nadir W. A zero counts as 1.
    Outcome scale{1, 1};
    /// With it, the objective is the printed deviation - rho · (L - W). Without, ties in the deviation go to an
    /// efficient site in a second stage, which needs no constant that suits the data.
    std::optional<double> rho;

    /// The weighted, scaled shortfall in each criterion.
    [[nodiscard]] Outcome shortfall(const Outcome& outcome) const;
    [[nodiscard]] double deviation(const Outcome& outcome) const;
    /// What the second stage minimises.
    [[nodiscard]] double tie_break(const Outcome& outcome) const;
    [[nodiscard]] Outcome usable_scale() const;
};

/// The thesis's scale for a frontier.
inline Outcome scale_of(const Segments& segments) {
    return {ideal_of(segments).least, nadir_of(segments).total};
}

/// Solves the ASP by one scan of a frontier.
RatedSite project(const Segments& segments, const Aspiration& aspiration);

/// The aspiration whose answer is the frontier's most even compromise: the ideal point, with each shortfall
/// measured against the frontier's own range.
Aspiration balanced_aspiration(const Segments& segments);

inline RatedSite balanced_site(const Segments& segments) {
    return project(segments, balanced_aspiration(segments));
}

struct Projection {
    Status status = Status::optimal;
    /// For the relaxation, L and W are the program's, and need not be those of the location.
    RatedSite site;
    Counters counters;
};

/// Solves the ASP as a MIP, for `l1` and `linf`.
Projection project_by_mip(const Instance& instance, const Aspiration& aspiration, const ModelSettings& settings,
                          const RunControl& control);

/// The ASP's linear relaxation for the references `reference` + p · `direction`, p = 0, ..., `steps` (the ASPLP of
/// Korhonen and Laakso). Each step starts from the basis of the last.
std::vector<Projection> project_relaxed(const Instance& instance, const Aspiration& aspiration,
                                        const ModelSettings& settings, const RunControl& control,
                                        Outcome direction = {}, int steps = 0);

/// The last optimal basis of the relaxation, for each convex piece of one region. It is empty at first.
using RelaxationBases = std::vector<lp::Basis>;

/// `project_relaxed`, which starts from `bases` and leaves its last ones there. Another reference moves only the
/// right-hand side, and another importance only two coefficients, so few pivots follow.
std::vector<Projection> project_relaxed_from(RelaxationBases& bases, const Instance& instance,
                                             const Aspiration& aspiration, const ModelSettings& settings,
                                             const RunControl& control, Outcome direction = {}, int steps = 0);

/// Adds the ASP's column and its two rows, last, to (Biobjective-l1), with the objective of the first stage or the
/// printed one. Returns the column of the deviation.
int add_aspiration(SiteModel& built, const Aspiration& aspiration);

}  // namespace nimby
