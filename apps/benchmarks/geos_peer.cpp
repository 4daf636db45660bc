#include <geos_c.h>

#include <memory>
#include <stdexcept>

#include "nimby/apps/benchmarks/peers.hpp"
#include "nimby/lib/support/stopwatch.hpp"
#include "nimby/lib/text/wkt.hpp"

namespace nimby::benchmark {

namespace {

GEOSContextHandle_t context() {
    static const std::unique_ptr<GEOSContextHandle_HS, void (*)(GEOSContextHandle_t)> owner(GEOS_init_r(),
                                                                                            GEOS_finish_r);
    return owner.get();
}

struct Destroy {
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context(), geometry); }
};
using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;

Geometry geometry_of(const Shape& shape) {
    GEOSWKTReader* reader = GEOSWKTReader_create_r(context());
    Geometry geometry(GEOSWKTReader_read_r(context(), reader, to_wkt(shape).c_str()));
    GEOSWKTReader_destroy_r(context(), reader);
    return geometry;
}

}  // namespace

double geos_buffer_seconds(const Features& features, double distance, const Region& region, double& area) {
    std::vector<Geometry> geometries;
    for (std::uint32_t k = 0; k < features.count; ++k)
        geometries.push_back(geometry_of(features.shape_of(features.paths_of(k))));
    const Stopwatch clock;
    std::vector<GEOSGeometry*> buffers;
    for (const Geometry& geometry : geometries)
        buffers.push_back(GEOSBuffer_r(context(), geometry.get(), distance, 8));
    const Geometry all(GEOSGeom_createCollection_r(context(), GEOS_GEOMETRYCOLLECTION, buffers.data(),
                                                   static_cast<unsigned>(buffers.size())));
    const Geometry united(GEOSUnaryUnion_r(context(), all.get()));
    const double seconds = clock.seconds();
    const Geometry whole(GEOSUnaryUnion_r(context(), geometry_of(region.description().shape).get()));
    const Geometry left(GEOSDifference_r(context(), whole.get(), united.get()));
    if (!left || GEOSArea_r(context(), left.get(), &area) == 0) throw std::runtime_error("GEOS failed");
    return seconds;
}

double geos_largest_empty_circle(const Instance& instance, double tolerance, double& seconds) {
    std::vector<GEOSGeometry*> points;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        points.push_back(GEOSGeom_createPointFromXY_r(context(), instance.location(i).x, instance.location(i).y));
    }
    const Geometry obstacles(GEOSGeom_createCollection_r(context(), GEOS_MULTIPOINT, points.data(),
                                                         static_cast<unsigned>(points.size())));
    const Box& box = instance.point_bounds();
    // Without a boundary GEOS takes the hull.
    const bool is_hull = instance.region().description().kind == RegionDescription::Kind::hull;
    const Geometry boundary(
        is_hull ? nullptr : GEOSGeom_createRectangle_r(context(), box.low.x, box.low.y, box.high.x, box.high.y));

    const Stopwatch clock;
    const Geometry radius(GEOSLargestEmptyCircle_r(context(), obstacles.get(), boundary.get(), tolerance));
    seconds = clock.seconds();
    double length = 0;
    if (!radius || GEOSLength_r(context(), radius.get(), &length) == 0) throw std::runtime_error("GEOS failed");
    return length;
}

}  // namespace nimby::benchmark
