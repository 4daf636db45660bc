#include <Eigen/Core>

#include "nimby/algorithms/bounds/bounds.hpp"
#include "nimby/solvers/lp/simplex.hpp"

namespace nimby {
namespace {

using lp::Entry;
using lp::Range;

/// A scaled payoff below this enters the linear program as zero. The bound is computed afterwards from the true
/// payoffs, and is valid for any mix, so this can only weaken it.
constexpr double payoff_noise = 1e-11;

/// A polygon with more vertices starts with this many in its linear program, and the others join when they bind.
constexpr std::size_t first_vertices = 16;

/// The weighted distance from each point to each vertex, less Drezner and Wesolowsky's bound, in units of the
/// box's size. That keeps the programs well scaled however small the box is.
class Distances {
public:
    explicit Distances(const BoundQuery& query) {
        std::vector<Point> vertices = vertices_for_bounds(query.patch);
        std::vector<DemandPoint> points = points_near(query.metric, query.points, query.box,
                                                      corner_bound(query.metric, query.points, query.box));
        base_ = vertex_bound(query.metric, points, vertices);
        set_unit(points[base_.index].weight * query.box.longer_side());
        vertex_count_ = vertices.size();
        point_count_ = points.size();
        distance_ = [metric = query.metric, points = std::move(points), vertices = std::move(vertices)](
                        std::size_t point, std::size_t vertex) {
            return points[point].weight * distance(metric, points[point].location, vertices[vertex]);
        };
    }

    explicit Distances(const VertexQuery& query)
        : vertex_count_(query.vertices),
          point_count_(query.features()),
          base_(vertex_bound_in(query)),
          distance_([&query](std::size_t point, std::size_t vertex) { return query.of_feature(point)[vertex]; }) {
        set_unit(base_.value - std::ranges::min(query.of_feature(base_.index)));
    }

    [[nodiscard]] std::size_t vertex_count() const { return vertex_count_; }
    [[nodiscard]] Eigen::Index point_count() const { return static_cast<Eigen::Index>(point_count_); }

    /// The mix that is Drezner and Wesolowsky's bound: all weight on one point.
    [[nodiscard]] Eigen::VectorXd simplest_mix() const {
        return Eigen::VectorXd::Unit(point_count(), static_cast<Eigen::Index>(base_.index));
    }

    [[nodiscard]] Eigen::VectorXd to_vertex(std::size_t vertex) const {
        Eigen::VectorXd column(point_count());
        for (Eigen::Index i = 0; i < point_count(); ++i) column[i] = excess(i, vertex);
        return column;
    }

    struct Proof {
        double bound = infinity;
        std::size_t vertex = 0;  ///< Where the mix is greatest.
    };
    /// The bound that a mix proves. It is valid for any mix, so a solver's tolerance cannot spoil it.
    [[nodiscard]] Proof proof_by(const Eigen::VectorXd& mix) const {
        std::vector<double> sums(vertex_count_);
        double total = 0;
        for (Eigen::Index i = 0; i < point_count(); ++i) {
            if (!(mix[i] > 0)) continue;
            total += mix[i];
            for (std::size_t v = 0; v < sums.size(); ++v) sums[v] += mix[i] * excess(i, v);
        }
        const auto worst = std::ranges::max_element(sums);
        return {base_.value + (total > 0 ? unit_ * std::min(0.0, *worst / total) : 0),
                static_cast<std::size_t>(worst - sums.begin())};
    }

    [[nodiscard]] double base() const { return base_.value; }

private:
    /// A box of no size still gets a unit that is well above the rounding of its distances.
    void set_unit(double size) {
        constexpr double least_share = 1e-6;
        constexpr double least_unit = 1e-100;
        unit_ = std::max(size, least_share * base_.value + least_unit);
    }

    [[nodiscard]] double excess(Eigen::Index point, std::size_t vertex) const {
        return (distance_(static_cast<std::size_t>(point), vertex) - base_.value) / unit_;
    }

    std::size_t vertex_count_ = 0;
    std::size_t point_count_ = 0;
    BindingPoint base_;
    std::function<double(std::size_t point, std::size_t vertex)> distance_;
    double unit_ = 1;
};

/// The matrix game max over mixes of the columns, min over rows. The rows' duals are the opponent's best mix.
lp::Simplex game(const Eigen::MatrixXd& payoff) {
    lp::Model model{.maximise = true};
    std::vector<Entry> row;
    for (int k = 0; k < payoff.cols(); ++k) row.push_back({model.add_column({}), 1});
    const int level = model.add_column({.bounds = {}, .cost = 1});
    const std::vector<Entry> total = row;
    row.push_back({level, 1});
    for (int i = 0; i < payoff.rows(); ++i) {
        // Rounding noise in place of a zero would wreck the scaling.
        for (int k = 0; k < payoff.cols(); ++k)
            row[k].value = std::abs(payoff(i, k)) < payoff_noise ? 0 : -payoff(i, k);
        model.add_row(row, Range::at_most(0));
    }
    model.add_row(total, Range::exactly(1));
    return lp::Simplex(std::move(model));
}

/// The nearest vector with no negative part and the sum 1 (Michelot's method).
Eigen::VectorXd projected_on_simplex(const Eigen::VectorXd& vector) {
    for (double cut = -infinity;;) {
        const auto is_kept = vector.array() > cut;
        const double next = (is_kept.select(vector, 0).sum() - 1) / static_cast<double>(is_kept.count());
        if (next <= cut) return (vector.array() - cut).cwiseMax(0);
        cut = next;
    }
}

/// White's program has a column for each point, and Sayin's, its dual, a row.
enum class Program : bool { white, sayin };

/// Solves the program for some vertices, adds the vertex at which its mix is greatest, and repeats. Once that
/// vertex is already among them, the mix is the best for all vertices.
double best_mix(const Distances& distances, Program form, const RunControl& control) {
    const std::size_t count = std::min(distances.vertex_count(), first_vertices);
    std::vector<std::size_t> chosen(count);
    for (std::size_t k = 0; k < count; ++k) chosen[k] = k * distances.vertex_count() / count;
    for (double bound = distances.base();;) {
        Eigen::MatrixXd excess(distances.point_count(), std::ssize(chosen));
        for (Eigen::Index k = 0; k < excess.cols(); ++k) excess.col(k) = distances.to_vertex(chosen[k]);
        lp::Simplex program = form == Program::white ? game(-excess.transpose()) : game(excess);
        if (program.solve(control) != Status::optimal) return bound;
        const std::vector<double> mix = form == Program::white ? program.values() : program.duals();
        const auto proof = distances.proof_by(Eigen::Map<const Eigen::VectorXd>(mix.data(), excess.rows()));
        bound = std::min(bound, proof.bound);
        if (std::ranges::find(chosen, proof.vertex) != chosen.end()) return bound;
        chosen.push_back(proof.vertex);
    }
}

constexpr auto white = [](const auto& query) { return best_mix(Distances(query), Program::white, query.control); };
constexpr auto sayin = [](const auto& query) { return best_mix(Distances(query), Program::sayin, query.control); };

template <class Query>
double lagrangian(const Query& query) {
    const Distances distances(query);
    Eigen::VectorXd mix = distances.simplest_mix();
    Distances::Proof proof = distances.proof_by(mix);
    double bound = distances.base();
    for (std::int64_t step = 1, steps = query.options.integer("steps");
         step <= steps && !query.control.should_stop(); ++step) {
        mix = projected_on_simplex(mix - distances.to_vertex(proof.vertex) / (1.0 + static_cast<double>(step)));
        proof = distances.proof_by(mix);
        bound = std::min(bound, proof.bound);
    }
    return bound;
}

}  // namespace

Bound white_bound() {
    return {.name = "white",
            .source = "White 1996",
            .summary = "The best convex mix of the distances, by a linear program.",
            .evaluate = white,
            .from_vertices = white};
}

Bound sayin_bound() {
    return {.name = "sayin",
            .source = "Sayin 2000",
            .summary = "White's bound from the dual program: a cross-check.",
            .evaluate = sayin,
            .from_vertices = sayin};
}

Bound lagrangian_bound() {
    return {.name = "lagrangian",
            .source = "Morales et al. 1997",
            .summary = "White's mix from a fixed number of subgradient steps.",
            .evaluate = lagrangian<BoundQuery>,
            .options = {OptionSpec::integer("steps", "20", "subgradient steps", 0, 1e6)},
            .from_vertices = lagrangian<VertexQuery>};
}

}  // namespace nimby
