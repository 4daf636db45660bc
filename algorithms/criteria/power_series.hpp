#pragma once

#include <map>
#include <memory>
#include <optional>

#include "nimby/algorithms/criteria/ceiling.hpp"
#include "nimby/algorithms/criteria/proxy_points.hpp"

namespace nimby::general {

/// The sum of v·|x - b|^s over many points b, in Euclidean distance, as a polynomial for the far points and a
/// short list of the near ones. With s = 1 it is W, and with s < 0 a nuisance.
///
/// Take sites as complex numbers, a centre c, t = x - c and ζ = b - c. Then
///
///     |x - b|^s = |ζ|^s · (1 - t/ζ)^(s/2) · (1 - conj(t/ζ))^(s/2),
///
/// and both factors are binomial series in t/ζ. Each point gets as many terms as keep its remainder below the
/// share `accuracy` of its own value, throughout a disc about c. This is the local expansion of the fast multipole
/// method (Greengard and Rokhlin 1987).
///
/// The discs lie around the squares of a grid, each of which holds 4 × 4 smaller ones. A small square adds a
/// polynomial for those of its parent's near points that are far from itself. A square is worked out when it is
/// first asked for, so the cost is a pass over the points for each part of the region that the search looks at
/// closely. Among very many points, that pass takes the proxies of each run that is far enough for the same
/// accuracy.
class PowerSeries {
public:
    struct Square {
        const Square* parent = nullptr;
        Point centre;
        double side = 0;  ///< Also the radius of its disc.
        std::vector<WeightedPoint> near;

        /// The polynomial is the real part of Σ coefficient(j, n) · τ^j · |τ|^(2n), with τ = t / side.
        std::size_t degree = 0;
        std::vector<Point> coefficients;
        /// With its parents: bounds on the polynomials' error, and on their second derivative in any direction.
        double error = 0;
        double curvature = 0;
        std::array<std::unique_ptr<Square>, 16> children;

        /// The polynomials of this square and of its parents.
        [[nodiscard]] Tangent far_part(Point site) const;
    };

    /// For steeper powers the series would converge too slowly to help.
    static constexpr double least_exponent = -6;

    /// The points must be in the order of a space-filling curve, and are not copied. `window` holds all that will
    /// be asked about.
    PowerSeries(std::span<const WeightedPoint> points, double exponent, const Box& window, double accuracy);

    /// The smallest useful square whose disc holds the extent; null if that is too large for any. Unless
    /// `may_start` holds, it is null too where a pass over all points would be needed.
    const Square* square_for(const Extent& extent, bool may_start);

private:
    [[nodiscard]] std::unique_ptr<Square> expand(const Square* parent, Point centre, double side);

    [[nodiscard]] bool takes_proxies(const ProxyPoints::Run& run, Point centre, double side) const;

    std::span<const WeightedPoint> points_;
    std::optional<ProxyPoints> proxies_;
    /// The series' terms from the degree `ProxyPoints::order` on are at most this times the ratio to that power.
    double proxy_remainder_ = 0;
    double exponent_;
    double accuracy_;
    Point origin_;
    double top_side_;
    std::vector<double> binomials_;
    /// For each degree, the greatest |t/ζ|² for which it suffices.
    std::vector<double> reaches_;
    std::map<Point, std::unique_ptr<Square>> squares_;
    std::size_t stored_points_ = 0;
};

}  // namespace nimby::general
