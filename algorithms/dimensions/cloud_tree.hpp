#pragma once

#include "nimby/algorithms/dimensions/box_space.hpp"
#include "nimby/lib/support/large_array.hpp"

namespace nimby::dimensions {

/// A k-d tree over the points of a cloud that count in L. Each node has the box around its points and their least
/// weight. It is built by counting sorts that each make up to eleven levels, in about linear time.
class CloudTree {
public:
    struct Town {
        Vector place{};
        double weight = 1;
    };

    /// A point with some weighted distance, which is infinite if there is none.
    struct Found {
        double value = infinity;
        std::uint32_t index = 0;
    };

    CloudTree(const Cloud& cloud, Metric metric);

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] Town town(std::uint32_t index) const;

    /// The point of least weighted distance to its farthest corner of a block, which bounds L there (Drezner and
    /// Wesolowsky 1983). Only values up to `limit` count, and the first that is at most `enough` ends the search.
    [[nodiscard]] Found corner_bound(const Block& block, double limit = infinity, double enough = -infinity) const;

    /// Whether that bound is at most `level` by the points of one leaf alone, which is far quicker to tell.
    [[nodiscard]] bool is_plainly_covered(const Block& block, double level) const;

    /// L at a site, or any value up to `enough` that is no less.
    [[nodiscard]] Found nearest_to(const Vector& site, double enough = -infinity) const {
        return corner_bound({site, site}, infinity, enough);
    }

    /// Lists the points whose weighted distance to the block is at most `level`. False if there are more than
    /// `most`.
    bool list_near(const Block& block, double level, std::size_t most, std::vector<Town>& found) const;

private:
    struct Node {
        std::uint32_t first = 0;
        std::uint32_t end = 0;
        std::uint32_t second_child = 0;  ///< The first follows the node itself. It is 0 in a leaf.
        std::uint32_t axis = 0;
        double cut = 0;
        double least_weight = 1;
    };
    class Builder;
    template <Metric>
    class Search;

    [[nodiscard]] const double* row(std::size_t index) const { return &rows_[index * stride_]; }
    [[nodiscard]] const double* box_of(std::size_t node) const { return &boxes_[2 * node * dimensions_]; }

    Metric metric_;
    std::size_t dimensions_;
    /// A row has the coordinates, and then the weight if the weights differ.
    std::size_t stride_;
    std::size_t size_;
    double common_weight_;
    LargeArray<double> rows_;
    std::vector<Node> nodes_;
    std::vector<double> boxes_;  ///< All lows and then all highs, node by node.
};

}  // namespace nimby::dimensions
