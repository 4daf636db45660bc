#include "nimby/algorithms/spaces/methods.hpp"

#include "nimby/algorithms/dimensions/maximin.hpp"
#include "nimby/algorithms/dimensions/published.hpp"
#include "nimby/algorithms/dimensions/service.hpp"
#include "nimby/algorithms/framework/given_options.hpp"
#include "nimby/algorithms/frontier/trade_off.hpp"
#include "nimby/algorithms/network/search.hpp"
#include "nimby/algorithms/search/best_sites.hpp"
#include "nimby/lib/model/spaces.hpp"

namespace nimby {
namespace {

/// The gaps that are proven unless another is asked for: for a Euclidean cost in m dimensions, and for the
/// trade-off of L and W on the globe, where each chord takes a geodesic to each town.
constexpr double smooth_cost_gap = 1e-9;
constexpr double globe_frontier_gap = 1e-4;

SpaceKind space_of(const Task& task) {
    return task.problem == nullptr ? SpaceKind::plane : task.problem->space();
}

/// By now `solve` has put the decay into the problem, if any criterion has one.
void refuse_planar_options(const Task& task) {
    refuse_idle_decay(task, task.problem->measures().decay.has_value());
    if (task.options.has("near") && task.options.number("near") > 0)
        require_plane(*task.problem, "the option near");
    if (task.options.was_given("levels")) require_plane(*task.problem, "the option levels");
}

/// The method runs `other` in these spaces, unless `objection` has one.
template <class Answer>
BasicMethod<Answer> extended(BasicMethod<Answer> method, const std::vector<SpaceKind>& spaces,
                             std::function<Answer(const Task&)> other,
                             std::function<std::string(const Problem&, const Goal&)> objection = {}) {
    method.scope.spaces.insert(method.scope.spaces.end(), spaces.begin(), spaces.end());
    method.scope.further = [planar = std::move(method.scope.further), objection = std::move(objection)](
                               const Problem& problem, const Goal& goal) {
        const auto& asked = problem.space() == SpaceKind::plane ? planar : objection;
        return asked ? asked(problem, goal) : std::string();
    };
    method.run = [planar = std::move(method.run), other = std::move(other)](const Task& task) {
        return space_of(task) == SpaceKind::plane ? planar(task) : other(task);
    };
    return method;
}

std::string objection_in_dimensions(const Problem& problem, const Goal& goal) {
    const Objective objective = goal.objective();
    if (problem.cloud() == nullptr || objective == Objective::maximin || objective == Objective::minsum ||
        objective == Objective::minimax)
        return {};
    return fmt::format("finds maximin, minsum and minimax in other than two dimensions, and not {}",
                       goal.is_mix ? "a mix" : goal.name());
}

Result solve_in_space(const Task& task) {
    refuse_planar_options(task);
    const Problem& problem = *task.problem;
    const Goal& goal = *task.goal;
    if (problem.network() != nullptr)
        return network::best_sites(problem, goal, given_gap(task).value_or(network::usual_gap(problem, goal)),
                                   task.shortlist, task.control);
    if (problem.globe() != nullptr)
        return general::best_sites(problem, goal,
                                   given_gap(task).value_or(general::usual_site_gap(problem, goal.criteria())),
                                   task.shortlist, task.control);
    if (task.objective == Objective::maximin)
        return dimensions::maximin(*problem.cloud(), problem.metric(),
                                   given_gap(task).value_or(search::rounding_gap), task.control);
    const bool is_smooth = problem.metric() == Metric::l2 && problem.cloud()->dimensions() > 1;
    return dimensions::cheapest_site(*problem.cloud(), problem.metric(), task.objective,
                                     given_gap(task).value_or(is_smooth ? smooth_cost_gap : search::rounding_gap),
                                     task.control);
}

}  // namespace

Method sieve_in_all_spaces(Method sieve) {
    return extended<Result>(std::move(sieve), {SpaceKind::network, SpaceKind::globe, SpaceKind::dimensions},
                            solve_in_space, objection_in_dimensions);
}

FrontierMethod sieve_in_all_spaces(FrontierMethod sieve) {
    return extended<Frontier>(std::move(sieve), {SpaceKind::network, SpaceKind::globe}, [](const Task& task) {
        refuse_planar_options(task);
        return trade_off_in_space(*task.problem, given_gap(task), task.control);
    });
}

Method mip_in_any_dimension(Method mip) {
    return extended<Result>(std::move(mip), {SpaceKind::dimensions}, dimensions::by_mip,
                            [](const Problem& problem, const Goal& /*goal*/) {
                                return problem.metric() == Metric::l1
                                           ? ""
                                           : "takes linf in the plane only, where it is l1 turned by 45 degrees";
                            });
}

Method white_local_in_any_dimension(Method white_local) {
    return extended<Result>(std::move(white_local), {SpaceKind::dimensions}, dimensions::by_white_search);
}

Frontier trade_off_in_space(const Problem& problem, std::optional<double> gap, const RunControl& control,
                            const std::vector<Box>& boxes) {
    const double usual = general::usual_frontier_gap(problem);
    if (problem.network() != nullptr) return network::trade_off(problem, gap.value_or(usual), control, boxes);
    return trade_off(problem,
                     gap.value_or(problem.measures().pair.empty() ? std::max(usual, globe_frontier_gap) : usual),
                     control, boxes);
}

}  // namespace nimby
