#include "nimby/lib/maps/projection.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/tables/point_source.hpp"

#ifdef NIMBY_PROJ_LIBRARY
#include <geodesic.h>
#include <proj.h>

#include <cmath>
#include <mutex>

#include "nimby/lib/model/globe.hpp"
#include "nimby/lib/support/shared_library.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::maps {
namespace {

constexpr double degree = M_PI / 180;

const SharedLibrary& proj() {
    static const SharedLibrary library(NIMBY_PROJ_LIBRARY, "longitude and latitude");
    return library;
}

using Context = std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)>;
using Object = std::unique_ptr<PJ, decltype(&proj_destroy)>;

Context offline_context() {
    Context context(NIMBY_FUNCTION(proj(), proj_context_create)(), NIMBY_FUNCTION(proj(), proj_context_destroy));
    NIMBY_FUNCTION(proj(), proj_context_set_enable_network)(context.get(), 0);
    NIMBY_FUNCTION(proj(), proj_log_func)(context.get(), nullptr, [](void*, int, const char*) {});
    return context;
}

Object owned(PJ* object, const std::string& crs) {
    if (object == nullptr)
        refuse("{} is not a coordinate system that PROJ knows; write it as in EPSG:25832", in_quotes(crs));
    return {object, NIMBY_FUNCTION(proj(), proj_destroy)};
}

/// PROJ would take any other text as the start of some system's name, and a bare number as nothing.
std::string spelled_for_proj(const std::string& crs) {
    if (crs.find_first_not_of("0123456789") == std::string::npos) return "EPSG:" + crs;
    if (crs.find_first_of(":[=") == std::string::npos) owned(nullptr, crs);
    return crs.starts_with('+') && crs.find("type=crs") == std::string::npos ? crs + " +type=crs" : crs;
}

/// With the coordinate to the east first on both sides.
Object way_to_degrees(const Context& context, const std::string& crs) {
    const Object official =
        owned(NIMBY_FUNCTION(proj(), proj_create_crs_to_crs)(context.get(), spelled_for_proj(crs).c_str(),
                                                             longitude_and_latitude, nullptr),
              crs);
    return owned(NIMBY_FUNCTION(proj(), proj_normalize_for_visualization)(context.get(), official.get()), crs);
}

Course course_between(Point from, Point to) {
    static const geod_geodesic ellipsoid = [] {
        geod_geodesic made{};
        NIMBY_FUNCTION(proj(), geod_init)(&made, wgs84::equatorial_radius, wgs84::flattening);
        return made;
    }();
    static const auto solve = NIMBY_FUNCTION(proj(), geod_inverse);
    double kilometres = 0;
    std::array<double, 2> azimuths{};
    solve(&ellipsoid, from.y, from.x, to.y, to.x, &kilometres, &azimuths.front(), &azimuths.back());
    const auto heading = [](double azimuth) {
        return Point{std::sin(degree * azimuth), std::cos(degree * azimuth)};
    };
    return {kilometres, heading(azimuths[0]), heading(azimuths[1])};
}

/// A geography that knows the coordinate system of the input.
template <class Base>
class WithGivenSystem : public Base {
public:
    WithGivenSystem(Point centre, std::string given_crs) : centre_(centre), given_crs_(std::move(given_crs)) {}

    [[nodiscard]] Point centre() const override { return centre_; }

    [[nodiscard]] std::string given_crs() const override {
        return given_crs_ == longitude_and_latitude ? "" : given_crs_;
    }

    [[nodiscard]] std::optional<Geography::GivenPlace> in_given_system(Point plane) const override {
        if (given_crs().empty()) return std::nullopt;
        // Finding the way between two systems takes PROJ far longer than going it.
        const Point degrees = this->to_degrees(plane);
        const std::scoped_lock one_at_a_time(mutex_);
        if (!to_given_) to_given_ = way_to_degrees(context_, given_crs_);
        const PJ_COORD result = transform_(to_given_.get(), PJ_INV, {{degrees.x, degrees.y, 0, HUGE_VAL}});
        // A system without a code is given in WKT, which starts with its name in quotes.
        const std::vector<std::string> parts = split(given_crs_, '"');
        return Geography::GivenPlace{parts.size() > 2 ? parts[1] : spelled_for_proj(given_crs_),
                                     {result.v[0], result.v[1]}};
    }

protected:
    Point centre_;
    std::string given_crs_;
    Context context_ = offline_context();
    mutable Object to_given_{nullptr, nullptr};
    decltype(&proj_trans) transform_ = NIMBY_FUNCTION(proj(), proj_trans);
    mutable std::mutex mutex_;
};

class Ellipsoid final : public WithGivenSystem<Globe> {
public:
    using WithGivenSystem::WithGivenSystem;

    [[nodiscard]] Course course(Point from, Point to) const override { return course_between(from, to); }
};

class LocalPlane final : public WithGivenSystem<Geography> {
public:
    LocalPlane(Point centre, std::string given_crs)
        : WithGivenSystem(centre, std::move(given_crs)),
          definition_(fmt::format("+proj=laea +lon_0={} +lat_0={} +ellps=WGS84 +units=km", centre.x, centre.y)),
          projection_(
              owned(NIMBY_FUNCTION(proj(), proj_create)(context_.get(), definition_.c_str()), definition_)) {}

    [[nodiscard]] Point to_plane(Point degrees) const override { return apply(PJ_FWD, degree * degrees); }

    /// PROJ's inverse is a series that is good to a millimetre. Correcting it by the way forward makes it exact.
    [[nodiscard]] Point to_degrees(Point plane) const override {
        const Point first = apply(PJ_INV, plane);
        return (1 / degree) * apply(PJ_INV, plane + (plane - apply(PJ_FWD, first)));
    }

    [[nodiscard]] std::string name() const override {
        return fmt::format("Lambert azimuthal equal-area around lon {}, lat {}", centre_.x, centre_.y);
    }
    [[nodiscard]] std::string definition() const override { return definition_; }

    /// On the sphere, at the angle c from the centre, lengths are stretched by up to 1 / cos(c / 2).
    [[nodiscard]] double distortion_at(Point plane) const override {
        constexpr double diameter = 2 * 6371.0072;
        // At the antipode the stretch is infinite. This caps it at 1000.
        constexpr double least_squared_cosine = 1e-6;
        return 1 / std::sqrt(std::max(1 - dot(plane, plane) / (diameter * diameter), least_squared_cosine)) - 1;
    }

    [[nodiscard]] double true_distance(Point from, Point to) const override {
        return course_between(to_degrees(from), to_degrees(to)).length;
    }

private:
    [[nodiscard]] Point apply(PJ_DIRECTION direction, Point point) const {
        const std::scoped_lock one_at_a_time(mutex_);
        const PJ_COORD result = transform_(projection_.get(), direction, {{point.x, point.y, 0, 0}});
        return {result.v[0], result.v[1]};
    }

    std::string definition_;
    Object projection_;
};

}  // namespace

std::shared_ptr<const Geography> local_plane(Point centre, const std::string& given_crs) {
    if (!(std::abs(centre.x) <= 360 && std::abs(centre.y) <= 90))
        refuse("({}, {}) is no longitude and latitude", centre.x, centre.y);
    return std::make_shared<const LocalPlane>(centre, given_crs);
}

std::shared_ptr<const Geography> globe(Point centre, const std::string& given_crs) {
    return std::make_shared<const Ellipsoid>(centre, given_crs);
}

namespace {

void convert(const std::string& crs, std::span<Point> points, PJ_DIRECTION direction) {
    if (crs == longitude_and_latitude || points.empty()) return;
    const Context context = offline_context();
    const Object east_first = way_to_degrees(context, crs);
    constexpr std::size_t block = 65536;
    for (; !points.empty(); points = points.subspan(std::min(block, points.size()))) {
        const std::size_t count = std::min(block, points.size());
        NIMBY_FUNCTION(proj(), proj_trans_generic)(east_first.get(), direction, &points[0].x, sizeof(Point), count,
                                                   &points[0].y, sizeof(Point), count, nullptr, 0, 0, nullptr, 0,
                                                   0);
        heed_stop();
    }
}

}  // namespace

void convert_to_degrees(const std::string& crs, std::span<Point> points) {
    convert(crs, points, PJ_FWD);
}

void convert_from_degrees(const std::string& crs, std::span<Point> points) {
    convert(crs, points, PJ_INV);
}

std::optional<double> metres_per_unit(const std::string& crs) {
    if (crs == longitude_and_latitude) return std::nullopt;
    const Context context = offline_context();
    Object system = owned(NIMBY_FUNCTION(proj(), proj_create)(context.get(), spelled_for_proj(crs).c_str()), crs);
    // A compound system adds heights to a horizontal one, and a bound one adds a way to WGS 84.
    for (;;) {
        const PJ_TYPE type = NIMBY_FUNCTION(proj(), proj_get_type)(system.get());
        if (type != PJ_TYPE_COMPOUND_CRS && type != PJ_TYPE_BOUND_CRS) break;
        system = owned(type == PJ_TYPE_BOUND_CRS
                           ? NIMBY_FUNCTION(proj(), proj_get_source_crs)(context.get(), system.get())
                           : NIMBY_FUNCTION(proj(), proj_crs_get_sub_crs)(context.get(), system.get(), 0),
                       crs);
    }
    const Object axes =
        owned(NIMBY_FUNCTION(proj(), proj_crs_get_coordinate_system)(context.get(), system.get()), crs);
    if (NIMBY_FUNCTION(proj(), proj_cs_get_type)(context.get(), axes.get()) == PJ_CS_TYPE_ELLIPSOIDAL)
        return std::nullopt;
    double metres = 1;
    NIMBY_FUNCTION(proj(), proj_cs_get_axis_info)(context.get(), axes.get(), 0, nullptr, nullptr, nullptr, &metres,
                                                  nullptr, nullptr, nullptr);
    return metres;
}

}  // namespace nimby::maps

#else

namespace nimby::maps {

std::shared_ptr<const Geography> local_plane(Point /*centre*/, const std::string& /*given_crs*/) {
    refuse(
        "longitude and latitude need PROJ, and this nimby was built without it; install libproj-dev and build "
        "again");
}

std::shared_ptr<const Geography> globe(Point centre, const std::string& given_crs) {
    return local_plane(centre, given_crs);
}

void convert_to_degrees(const std::string& /*crs*/, std::span<Point> /*points*/) {
    local_plane({});
}

void convert_from_degrees(const std::string& /*crs*/, std::span<Point> /*points*/) {
    local_plane({});
}

std::optional<double> metres_per_unit(const std::string& /*crs*/) {
    return local_plane({})->centre().x;
}

}  // namespace nimby::maps

#endif
