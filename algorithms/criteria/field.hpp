#pragma once

#include "nimby/algorithms/criteria/ceiling.hpp"
#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/run_control.hpp"
#include "nimby/lib/support/tolerances.hpp"

/// The search for any criterion, mix, limit and distance.
namespace nimby::general {

class Neighbours;

/// One criterion of a problem as a function of the site, with bounds on it in any convex polygon.
///
/// A field keeps what it has computed, so one thread at a time may use it.
class Field {
public:
    /// What a quick look at a box has shown.
    struct Screening {
        bool is_at_most = false;    ///< That no site of it scores more than was asked.
        std::optional<Point> site;  ///< A promising one, which need not be feasible.
        double bound = infinity;    ///< On the score, if the look has given one.
    };

    /// A glance takes about a tenth of the time of a close look, and is about ten times as far off.
    enum class Care : std::uint8_t { glance, close };

    Field() = default;
    Field(const Field&) = delete;
    Field& operator=(const Field&) = delete;
    virtual ~Field() = default;

    /// The value, to within `noise`. It is NaN where a raster has no data.
    virtual double at(Point site) = 0;
    /// Where `at` would take long: a value that is no worse.
    virtual std::optional<double> rough_at(Point /*site*/, Care /*care*/) { return std::nullopt; }

    /// An upper bound on `sign` times the value. It closes in on the value as the polygon shrinks.
    virtual Ceiling ceiling(const ConvexCell& polygon, double sign) = 0;

    /// A line through the polygon along which the field is creased, if there are only a few. A crease keeps a
    /// ceiling from being of second order, and the best sites often lie all along one.
    virtual std::optional<Crease> crease_in(const ConvexCell& /*polygon*/) { return std::nullopt; }

    virtual Screening screen(const Box& /*box*/, double /*enough*/) { return {}; }

    /// Null for any criterion but L.
    virtual Neighbours* neighbours() { return nullptr; }

    /// Two values near this one that differ by no more than this cannot be told apart.
    [[nodiscard]] double noise(double value) const {
        return absolute_noise_ + (std::isfinite(value) ? relative_noise_ * std::abs(value) : 0);
    }

protected:
    /// What a move of the site by the problem's rounding can change.
    double absolute_noise_ = 0;
    /// The rounding of the arithmetic, and the error of any series.
    double relative_noise_ = tolerances::long_formula;
};

/// Whether the ceilings of a criterion are of second order in a polygon's size, but for creases.
bool is_of_second_order(const Problem& problem, const Criterion& criterion);

/// A sum over many points may be off by the share `accuracy`.
std::unique_ptr<Field> field_of(const Problem& problem, const Criterion& criterion, double accuracy,
                                const RunControl& control);

using FieldMaker = std::function<decltype(field_of)>;

// One for each form of criterion.
std::unique_ptr<Field> nearest_field(const Problem& problem, const RunControl& control);
std::unique_ptr<Field> sum_field(const Problem& problem, const Criterion& criterion, double accuracy);
std::unique_ptr<Field> greatest_field(const Problem& problem, const Criterion& criterion);

}  // namespace nimby::general
