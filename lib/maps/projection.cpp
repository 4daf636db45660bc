#include "nimby/lib/maps/projection.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/tables/point_source.hpp"

#ifdef NIMBY_PROJ_LIBRARY
#include <proj.h>

#include <cmath>
#include <mutex>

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

class LocalPlane final : public Geography {
public:
    explicit LocalPlane(Point centre)
        : centre_(centre),
          definition_(fmt::format("+proj=laea +lon_0={} +lat_0={} +ellps=WGS84 +units=km", centre.x, centre.y)),
          projection_(
              owned(NIMBY_FUNCTION(proj(), proj_create)(context_.get(), definition_.c_str()), definition_)) {}

    [[nodiscard]] Point to_plane(Point degrees) const override { return apply(PJ_FWD, degree * degrees); }

    /// PROJ's inverse is a series that is good to a millimetre. Correcting it by the way forward makes it exact.
    [[nodiscard]] Point to_degrees(Point plane) const override {
        const Point first = apply(PJ_INV, plane);
        return (1 / degree) * apply(PJ_INV, plane + (plane - apply(PJ_FWD, first)));
    }

    [[nodiscard]] Point centre() const override { return centre_; }
    [[nodiscard]] std::string name() const override {
        return fmt::format("Lambert azimuthal equal-area around lon {}, lat {}", centre_.x, centre_.y);
    }
    [[nodiscard]] std::string definition() const override { return definition_; }

    /// On the sphere, at the angle c from the centre, lengths are stretched by up to 1 / cos(c / 2).
    [[nodiscard]] double distortion_at(Point plane) const override {
        constexpr double diameter = 2 * 6371.0072;
        return 1 / std::sqrt(std::max(1 - dot(plane, plane) / (diameter * diameter), 1e-6)) - 1;
    }

private:
    [[nodiscard]] Point apply(PJ_DIRECTION direction, Point point) const {
        const std::scoped_lock one_at_a_time(mutex_);
        const PJ_COORD result = transform_(projection_.get(), direction, {{point.x, point.y, 0, 0}});
        return {result.v[0], result.v[1]};
    }

    Point centre_;
    std::string definition_;
    Context context_ = offline_context();
    Object projection_;
    decltype(&proj_trans) transform_ = NIMBY_FUNCTION(proj(), proj_trans);
    mutable std::mutex mutex_;
};

}  // namespace

std::shared_ptr<const Geography> local_plane(Point centre) {
    if (!(std::abs(centre.x) <= 360 && std::abs(centre.y) <= 90))
        refuse("({}, {}) is no longitude and latitude", centre.x, centre.y);
    return std::make_shared<const LocalPlane>(centre);
}

namespace {

void convert(const std::string& crs, std::span<Point> points, PJ_DIRECTION direction) {
    if (crs == longitude_and_latitude || points.empty()) return;
    const Context context = offline_context();
    const Object official =
        owned(NIMBY_FUNCTION(proj(), proj_create_crs_to_crs)(context.get(), spelled_for_proj(crs).c_str(),
                                                             longitude_and_latitude, nullptr),
              crs);
    const Object east_first =
        owned(NIMBY_FUNCTION(proj(), proj_normalize_for_visualization)(context.get(), official.get()), crs);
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

bool is_in_degrees(const std::string& crs) {
    if (crs == longitude_and_latitude) return true;
    const Context context = offline_context();
    const Object system =
        owned(NIMBY_FUNCTION(proj(), proj_create)(context.get(), spelled_for_proj(crs).c_str()), crs);
    const PJ_TYPE type = NIMBY_FUNCTION(proj(), proj_get_type)(system.get());
    return type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS;
}

}  // namespace nimby::maps

#else

namespace nimby::maps {

std::shared_ptr<const Geography> local_plane(Point /*centre*/) {
    refuse(
        "longitude and latitude need PROJ, and this nimby was built without it; install libproj-dev and build "
        "again");
}

void convert_to_degrees(const std::string& /*crs*/, std::span<Point> /*points*/) {
    local_plane({});
}

void convert_from_degrees(const std::string& /*crs*/, std::span<Point> /*points*/) {
    local_plane({});
}

bool is_in_degrees(const std::string& /*crs*/) {
    return local_plane({}) != nullptr;
}

}  // namespace nimby::maps

#endif
