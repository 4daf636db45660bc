#pragma once

#include <string>
#include <vector>

#include "nimby/lib/geometry/box.hpp"

namespace nimby {

/// A figure that is given on a grid of cells, such as the price of land, as a function of the site.
///
/// A site has the value of the cell that it lies in. Within `margin` of an edge it has the worse of the cells that
/// meet there, so that another program, with its own rounding, reads no worse a value at the same site. A cell
/// without data is worse than any other, and no site may have that value.
class Raster {
public:
    /// As a share of a cell's side.
    static constexpr double margin = 1e-3;

    struct Contents {
        std::string source;  ///< For people: the file that it came from.
        bool is_maximised = false;
        std::size_t columns = 0;
        /// Row by row, with NaN where there is no data.
        std::vector<double> values;

        /// Where the grid lies, which on a map is turned and bent. `frame` is a box of the plane with some area,
        /// cut into `steps` by `steps` parts. `places` has, row by row from the south, the column and the row at
        /// each of their corners. In between those are interpolated.
        Box frame;
        std::size_t steps = 1;
        std::vector<Point> places;
    };

    /// Throws an InputError if the lists do not fit together, or a number is out of bounds.
    explicit Raster(Contents contents);

    [[nodiscard]] const Contents& contents() const { return contents_; }

    /// NaN where there is no data.
    [[nodiscard]] double at(Point site) const { return worst_in({site, site}); }
    /// The best value of a site in a box. It is NaN if none has data.
    [[nodiscard]] double best_in(const Box& box) const;
    /// The worst. It is NaN if some site has no data, unless those are to be passed over.
    [[nodiscard]] double worst_in(const Box& box, bool skips_gaps = false) const;

    /// The column and the row at a site, with their fractions.
    [[nodiscard]] Point place_of(Point site) const;

private:
    /// Of the scores in a square block of cells. A score is a value, with its sign turned if it is minimised.
    struct Block {
        double least = infinity;
        double greatest = -infinity;
        bool has_gap = false;

        void include(const Block& other);
    };
    struct Level {
        std::size_t columns = 0;
        std::size_t rows = 0;
        std::vector<Block> blocks;
    };

    [[nodiscard]] Box places_in(const Box& box) const;
    /// `cells` holds the first and the last column and row.
    [[nodiscard]] Block summary_of(const Box& cells) const;
    void gather(std::size_t level, std::size_t column, std::size_t row, const Box& cells, Block& found) const;
    [[nodiscard]] Block block_at(std::size_t level, std::size_t column, std::size_t row) const;

    Contents contents_;
    double sign_;
    /// Level k has blocks of 2^k cells a side. Those of level 0 are the values themselves.
    std::vector<Level> levels_;
};

}  // namespace nimby
