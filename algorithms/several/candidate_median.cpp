#include "nimby/algorithms/several/candidate_median.hpp"

#include "nimby/algorithms/criteria/terms.hpp"
#include "nimby/algorithms/several/candidate_domain.hpp"
#include "nimby/algorithms/several/clique_search.hpp"

namespace nimby::several {

CandidateMedian::CandidateMedian(const Problem& problem, bool rates_sites, const RunControl& control)
    : control_(&control),
      site_rules_(problem, rates_sites, control),
      requirements_(site_rules_.requirements(problem, true)),
      sites_(feasible_candidates(problem, site_rules_, requirements_, control)),
      towns_(general::served_points(problem.instance())),
      effort_(control),
      median_(towns_, problem.service_gauge(), sites_,
              requirements_.target(-infinity, Requirements::Leniency::accepting), effort_) {}

Result CandidateMedian::solve(double level, double gap) {
    Sites open;
    VertexSet closed(sites_.size());
    for (Vertex v = 0; v < sites_.size(); ++v) sites_[v].value > level ? open.push_back(sites_[v]) : closed.add(v);
    IncumbentSites feasible(requirements_, gap, 0);
    const Proof proof =
        find_any_sites(*candidate_domain(open, requirements_), requirements_, feasible, control_->quiet());
    if (feasible.sites().empty()) {
        Result none = result_without_site(proof.status, 0);
        none.counters["candidates"] = static_cast<double>(open.size());
        return none;
    }
    Vertices start;
    for (const Candidate& site : feasible.sites()) {
        const auto found = std::ranges::partition_point(
            sites_, [&](const Candidate& other) { return other.location < site.location; });
        start.push_back(static_cast<Vertex>(found - sites_.begin()));
    }
    Median best = median_.solve(start, closed, gap);
    best.counters["candidates"] = static_cast<double>(open.size());
    Result result{effort_.is_over() ? control_->status_or(Status::interrupted) : Status::within_tolerance,
                  {},
                  best.cost,
                  best.bound,
                  std::move(best.counters)};
    for (const Vertex v : best.places) result.sites.push_back(sites_[v]);
    return result;
}

}  // namespace nimby::several
