#pragma once

#include "nimby/solvers/lp/model.hpp"

namespace nimby::lp {

/// Powers of two that bring a model's coefficients and costs near 1, so that scaling itself rounds nothing.
struct Scaling {
    std::vector<double> rows;
    std::vector<double> columns;
    double cost = 1;

    /// Geometric-mean passes over rows and columns, and then the largest entry of each row is made about 1.
    explicit Scaling(const Model& model);
};

}  // namespace nimby::lp
