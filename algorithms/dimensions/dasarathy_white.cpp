#include <Eigen/Geometry>

#include "nimby/algorithms/dimensions/highest_point.hpp"
#include "nimby/algorithms/dimensions/published.hpp"

namespace nimby::dimensions {
namespace {

using Eigen::Vector3d;

/// Two planes whose unit normals have a cross product below this are parallel, and so are a line and a plane.
constexpr double parallel_sine = 1e-10;

/// normal·x ≤ offset, with a unit normal, for x measured from the point whose candidates are sought.
struct HalfSpace {
    Vector3d normal;
    double offset;
    /// Whether it is a face, or bisects the way to a later point. With an earlier one, the candidate has had its
    /// turn.
    bool is_new;
};

Vector3d in_space(const Vector& vector) {
    return {vector[0], vector[1], vector[2]};
}

class SphereSearch {
public:
    explicit SphereSearch(const Task& task)
        : task_(&task),
          cloud_(task.problem->cloud()),
          space_(*cloud_),
          points_(protected_points_of(*cloud_)),
          best_(space_.any_site()),
          radius_(radius_at(best_)),
          greatest_radius_(lagrangian_bound()) {}

    Result run() {
        for (std::size_t k = 0; k < points_.size() && !task_->control.should_stop() && radius_ < greatest_radius_;
             ++k) {
            search_around(points_[k]);
            task_->control.report(weight() * radius_, weight() * greatest_radius_);
        }
        return space_.result_at(task_->control.status_or(Status::optimal), best_, weight() * radius_,
                                weight() * std::max(radius_, greatest_radius_), counters_);
    }

private:
    [[nodiscard]] double weight() const { return task_->instance.least_weight(); }
    [[nodiscard]] double radius_at(const Vector& site) const {
        return least_among(*cloud_, Metric::l2, points_, site) / weight();
    }

    /// Any mix of the squared distances is |x - c|² plus a linear function, and the first is greatest at a corner.
    [[nodiscard]] double lagrangian_bound() const {
        const Vector3d centre = in_space(space_.bounds().centre());
        const double half_diagonal = space_.bounds().radius(Metric::l2);
        std::vector<Hyperplane> planes;
        for (const std::uint32_t i : points_) {
            const Vector3d away = centre - in_space(point_of(*cloud_, i));
            planes.push_back(
                {away.squaredNorm() + half_diagonal * half_diagonal, {2 * away.x(), 2 * away.y(), 2 * away.z()}});
        }
        return std::sqrt(highest_point(space_, space_.bounds(), planes).bound) + space_.allowance();
    }

    void search_around(std::uint32_t own) {
        const Vector3d origin = in_space(point_of(*cloud_, own));
        std::vector<HalfSpace> sides;
        for (int axis = 0; axis < 3; ++axis) {
            sides.push_back({Vector3d::Unit(axis), (in_space(space_.bounds().high) - origin)[axis], true});
            sides.push_back({-Vector3d::Unit(axis), (origin - in_space(space_.bounds().low))[axis], true});
        }
        for (const auto& [factors, limit] : space_.rows())
            sides.push_back({Vector3d(factors.data()), limit - Vector3d(factors.data()).dot(origin), true});
        for (const std::uint32_t other : points_) {
            const Vector3d way = in_space(point_of(*cloud_, other)) - origin;
            if (way.norm() > 0 && way.norm() <= 2 * greatest_radius_)
                sides.push_back({way.normalized(), way.norm() / 2, other > own});
        }
        // Near planes end the clipping of a line soonest.
        std::ranges::sort(sides, {}, &HalfSpace::offset);
        for (std::size_t a = 0; a < sides.size() && !task_->control.should_stop(); ++a) {
            for (std::size_t b = a + 1; b < sides.size() && sides[a].is_new; ++b) {
                if (sides[b].is_new) search_line(origin, sides, sides[a], sides[b]);
            }
        }
    }

    void search_line(const Vector3d& origin, std::span<const HalfSpace> sides, const HalfSpace& first,
                     const HalfSpace& second) {
        Vector3d along = first.normal.cross(second.normal);
        const double sine = along.norm();
        if (sine < parallel_sine) return;
        along /= sine;
        const Vector3d foot =
            (first.offset * second.normal.cross(along) + second.offset * along.cross(first.normal)) / sine;
        if (foot.norm() > greatest_radius_) return;
        ++lines_;
        const double margin = space_.allowance();
        double low = -infinity;
        double high = infinity;
        for (const HalfSpace& side : sides) {
            const double rate = side.normal.dot(along);
            const double slack = side.offset - side.normal.dot(foot);
            if (std::abs(rate) < parallel_sine && slack < -margin) return;
            if (rate >= parallel_sine) high = std::min(high, slack / rate);
            if (rate <= -parallel_sine) low = std::max(low, slack / rate);
            if (low > high + margin || foot.squaredNorm() + std::max(low * low, high * high) <= radius_ * radius_)
                return;
        }
        for (const double end : {low, high}) {
            const Vector3d place = (origin + foot + end * along)
                                       .cwiseMax(in_space(space_.bounds().low))
                                       .cwiseMin(in_space(space_.bounds().high));
            const Vector site{place.x(), place.y(), place.z()};
            ++counters_["candidates"];
            if (const double radius = radius_at(site); radius > radius_ && space_.admits(site))
                std::tie(best_, radius_) = std::pair(site, radius);
        }
    }

    const Task* task_;
    const Cloud* cloud_;
    BoxSpace space_;
    std::vector<std::uint32_t> points_;
    Vector best_;
    double radius_;
    double greatest_radius_;
    Counters counters_;
    double& lines_ = counters_["lines"];
};

}  // namespace

Method dasarathy_white_method() {
    return {.name = "dasarathy-white",
            .source = "Dasarathy and White 1980",
            .summary = "In three dimensions: tries the Kuhn-Tucker points, between bounds on the sphere's radius.",
            .complexity = "O(N^4) at worst; about N^3",
            .scope = {.metrics = {Metric::l2},
                      .weights = false,
                      .further =
                          [](const Problem& problem, const Goal& /*goal*/) {
                              return problem.cloud() != nullptr && problem.cloud()->dimensions() == 3
                                         ? ""
                                         : "is for three dimensions";
                          },
                      .spaces = {SpaceKind::dimensions}},
            .run = [](const Task& task) { return SphereSearch(task).run(); }};
}

}  // namespace nimby::dimensions
