#pragma once

#include <array>
#include <vector>

#include "nimby/solvers/mip/rules.hpp"

namespace nimby::mip {

/// For each column and direction, the mean rise of the bound for each unit that branching moved the column.
class PseudoCosts {
public:
    explicit PseudoCosts(int columns) : means_(columns) {}

    void observe(int column, bool is_up, double gain_per_unit) {
        for (Mean* mean : {&means_[column][is_up ? 1 : 0], &overall_}) {
            mean->value += (std::max(gain_per_unit, 0.0) - mean->value) / ++mean->count;
        }
    }

    /// A column that has not been branched on yet is taken to be like the average one.
    [[nodiscard]] Sides expected_gain(int column, double fraction) const {
        const auto rate = [&](const Mean& mean) { return mean.count > 0 ? mean.value : overall_.value; };
        return {fraction * rate(means_[column][0]), (1 - fraction) * rate(means_[column][1])};
    }

    [[nodiscard]] int observations(int column) const {
        return std::min(means_[column][0].count, means_[column][1].count);
    }

private:
    struct Mean {
        double value = 1;
        int count = 0;
    };
    std::vector<std::array<Mean, 2>> means_;
    Mean overall_;
};

}  // namespace nimby::mip
