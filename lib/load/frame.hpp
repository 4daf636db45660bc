#pragma once

#include "nimby/lib/load/sources.hpp"

namespace nimby::loading {

/// The plane that all parts of one problem are brought onto: a map's, or the plain one that they were written in.
class Frame {
public:
    /// `usual_crs` is the system of whatever names none, and is empty for a plain plane. With
    /// `is_plain_by_request`, nobody needs a warning that a file's own system is passed over.
    Frame(std::string usual_crs, bool is_plain_by_request);

    [[nodiscard]] bool is_map() const { return !usual_crs_.empty(); }
    [[nodiscard]] const std::string& usual_crs() const { return usual_crs_; }
    /// Whether text without a system of its own is in degrees.
    [[nodiscard]] bool is_on_globe() const { return is_on_globe_; }

    /// Null for a plain plane. A map needs `set_plane` before anything is placed.
    [[nodiscard]] const std::shared_ptr<const Geography>& plane() const { return plane_; }
    void set_plane(std::shared_ptr<const Geography> plane) { plane_ = std::move(plane); }

    /// `crs` is the system that the features' file names, if any. On a plain plane nothing changes.
    [[nodiscard]] Features in_degrees(Features features, const std::string& crs);
    [[nodiscard]] Features from_degrees(Features features) const;
    [[nodiscard]] Features placed(Features features, const std::string& crs) {
        return from_degrees(in_degrees(std::move(features), crs));
    }

    /// A box in a file's own coordinates that holds an area of the plane, if there surely is one.
    [[nodiscard]] std::optional<Box> window(const std::string& crs, const Box& area) const;

    /// The numbers of the features that may touch an area of the plane. It looks at their bounding boxes alone,
    /// and projects none of them.
    [[nodiscard]] std::vector<std::uint32_t> features_near(const Features& features, const std::string& crs,
                                                           const Box& area) const;

    /// Whether something that names a coordinate system was taken as plain without being asked.
    [[nodiscard]] bool has_flattened_a_map() const { return has_flattened_a_map_; }

private:
    std::string usual_crs_;
    bool is_plain_by_request_;
    bool is_on_globe_;
    bool has_flattened_a_map_ = false;
    std::shared_ptr<const Geography> plane_;
};

/// The system that a layer's own file names. One that was only guessed gives way to that of the input.
inline std::string named_crs(const PointSource& source) {
    return source.is_crs_guessed ? "" : source.crs;
}

}  // namespace nimby::loading
