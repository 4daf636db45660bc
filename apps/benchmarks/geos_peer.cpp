#include <geos_c.h>

#include <memory>
#include <stdexcept>

#include "nimby/apps/benchmarks/peers.hpp"
#include "nimby/lib/support/stopwatch.hpp"

namespace nimby::benchmark {

double geos_largest_empty_circle(const Instance& instance, double tolerance, double& seconds) {
    const std::unique_ptr<GEOSContextHandle_HS, void (*)(GEOSContextHandle_t)> owner(GEOS_init_r(), GEOS_finish_r);
    GEOSContextHandle_t context = owner.get();
    const auto destroy = [context](GEOSGeometry* geometry) { GEOSGeom_destroy_r(context, geometry); };
    using Geometry = std::unique_ptr<GEOSGeometry, decltype(destroy)>;

    std::vector<GEOSGeometry*> points;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        points.push_back(GEOSGeom_createPointFromXY_r(context, instance.location(i).x, instance.location(i).y));
    }
    const Geometry obstacles(
        GEOSGeom_createCollection_r(context, GEOS_MULTIPOINT, points.data(), static_cast<unsigned>(points.size())),
        destroy);
    const Box& box = instance.point_bounds();
    // Without a boundary GEOS takes the hull.
    const bool is_hull = instance.region().description().kind == RegionDescription::Kind::hull;
    const Geometry boundary(
        is_hull ? nullptr : GEOSGeom_createRectangle_r(context, box.low.x, box.low.y, box.high.x, box.high.y),
        destroy);

    const Stopwatch clock;
    const Geometry radius(GEOSLargestEmptyCircle_r(context, obstacles.get(), boundary.get(), tolerance), destroy);
    seconds = clock.seconds();
    double length = 0;
    if (!radius || GEOSLength_r(context, radius.get(), &length) == 0) throw std::runtime_error("GEOS failed");
    return length;
}

}  // namespace nimby::benchmark
