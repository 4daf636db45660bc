#pragma once

#include "nimby/solvers/lp/sparse.hpp"

namespace nimby::mip {

/// Turns a solution of a presolved model into one of the model that it came from.
struct Postsolve {
    int column_count = 0;   ///< Of the larger model.
    std::vector<int> kept;  ///< Which of its columns each remaining one is.
    /// In the order of removal: each removed column with a constant, and in `terms` the rest of its value.
    std::vector<lp::Entry> removed;
    lp::SparseMatrix terms;

    [[nodiscard]] std::vector<double> restore(std::span<const double> reduced) const {
        std::vector<double> values(column_count);
        for (std::size_t k = 0; k < kept.size(); ++k) values[kept[k]] = reduced[k];
        for (int k = terms.lines(); k-- > 0;)
            values[removed[k].index] = removed[k].value + lp::dot(terms[k], values);
        return values;
    }
};

}  // namespace nimby::mip
