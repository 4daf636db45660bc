#pragma once

#include <string>

#include "nimby/lib/geometry/point.hpp"

namespace nimby {

/// The local plane, in kilometres, of an instance that came from a map.
class Geography {
public:
    Geography() = default;
    Geography(const Geography&) = delete;
    Geography& operator=(const Geography&) = delete;
    virtual ~Geography() = default;

    /// Longitude and latitude are in degrees, on WGS 84.
    [[nodiscard]] virtual Point to_plane(Point degrees) const = 0;
    [[nodiscard]] virtual Point to_degrees(Point plane) const = 0;

    [[nodiscard]] virtual Point centre() const = 0;
    /// The projection for people, and as a PROJ string.
    [[nodiscard]] virtual std::string name() const = 0;
    [[nodiscard]] virtual std::string definition() const = 0;
    /// The greatest relative error of a short distance at a place of the plane.
    [[nodiscard]] virtual double distortion_at(Point plane) const = 0;
};

}  // namespace nimby
