// The cells of `nimby bounds` on a network, on the globe and in m dimensions.
#include "nimby/algorithms/comparison/space_bound_table.hpp"

#include "nimby/algorithms/dimensions/highest_point.hpp"
#include "nimby/algorithms/dimensions/maximin.hpp"
#include "nimby/algorithms/dimensions/published.hpp"
#include "nimby/algorithms/network/search.hpp"
#include "nimby/algorithms/search/best_sites.hpp"

namespace nimby {
namespace {

void for_each_square(const Box& box, int depth, const RunControl& control,
                     const std::function<void(const Box&)>& visit) {
    if (control.should_stop()) return;
    if (depth == 0 || box.longer_side() == 0) return visit(box);
    for (const Box& quarter : box.quarters()) for_each_square(quarter, depth - 1, control, visit);
}

double survey_globe(const Problem& problem, int depth, const RunControl& control, const CellVisitor& visit) {
    const std::vector criteria{criterion_of(Objective::maximin)};
    const general::Approximation model(problem, criteria, 0, control);
    const auto best_in = [&](const std::vector<Box>& boxes) {
        const auto best =
            general::maximise(model, std::array{1.0}, general::usual_site_gap(problem, criteria), control, boxes)
                .best;
        return best ? best->value : NAN;
    };
    for_each_square(model.plane().bounds(), depth, control, [&](const Box& box) {
        const ConvexCell corners = cell_of(box);
        visit({{box, best_in({box})}, {{corners.size(), model.ceiling(0, corners).table_on(corners)}}});
    });
    return best_in({});
}

double survey_network(const Problem& problem, int depth, const RunControl& control, const CellVisitor& visit) {
    network::Roads roads(problem, {criterion_of(Objective::maximin)}, 0, control);
    const auto best_in = [&](const std::vector<Box>& boxes) {
        const auto best = network::maximise(roads, std::array{1.0}, search::rounding_gap, control, boxes).best;
        return best ? best->value : NAN;
    };
    for_each_square(roads.model().plane().bounds(), depth, control, [&](const Box& box) {
        SurveyedCell square{{box, best_in({box})}, {}};
        for (std::vector cells = roads.roots({box}); !cells.empty();) {
            network::Roads::Cell cell = cells.back();
            cells.pop_back();
            if (cell.is_stretch) {
                const ConvexCell ends = roads.look_closely_at(cell);
                square.tables.emplace_back(ends.size(), roads.model().ceiling(0, ends).table_on(ends));
            } else if (roads.narrow(cell)) {
                std::ranges::copy(roads.split(cell), std::back_inserter(cells));
            }
        }
        visit(square);
    });
    return best_in({});
}

double survey_blocks(const Problem& problem, int depth, const RunControl& control, const CellVisitor& visit) {
    const Cloud& cloud = *problem.cloud();
    const dimensions::BoxSpace space(cloud);
    const auto best_in = [&](const Cloud& part) {
        return dimensions::maximin(part, problem.metric(), search::rounding_gap, control).value;
    };
    for (std::vector<dimensions::BoxSpace::Cell> cells{{space.bounds()}};
         !cells.empty() && !control.should_stop();) {
        const dimensions::BoxSpace::Cell cell = cells.back();
        cells.pop_back();
        if (!highest_point(space, cell, std::array{dimensions::Hyperplane()}).site) continue;
        if (const auto halves = space.split(cell); cell.depth < 2 * depth && !halves.empty()) {
            cells.insert(cells.end(), halves.rbegin(), halves.rend());
            continue;
        }
        const auto count = static_cast<std::ptrdiff_t>(cloud.dimensions());
        const Polytope part{{cell.low.begin(), cell.low.begin() + count},
                            {cell.high.begin(), cell.high.begin() + count},
                            cloud.region().rows};
        std::vector<std::uint32_t> points = dimensions::protected_points_of(cloud);
        SurveyedCell surveyed{
            {{leading_coordinates(part.low), leading_coordinates(part.high)}, best_in(cloud.in(part))},
            {{std::size_t{1} << cloud.dimensions(), corner_table(cloud, problem.metric(), cell, points)}},
            part.low};
        surveyed.block.insert(surveyed.block.end(), part.high.begin(), part.high.end());
        visit(surveyed);
    }
    return best_in(cloud);
}

}  // namespace

double survey_cells(const Problem& problem, int depth, const RunControl& control, const CellVisitor& visit) {
    if (problem.cloud() != nullptr) return survey_blocks(problem, depth, control, visit);
    return problem.network() != nullptr ? survey_network(problem, depth, control, visit)
                                        : survey_globe(problem, depth, control, visit);
}

}  // namespace nimby
