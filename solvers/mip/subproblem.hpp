#pragma once

#include <memory>
#include <optional>

#include "nimby/solvers/mip/presolve/presolve.hpp"

namespace nimby::mip {

/// The model that a subtree works on: the user's, or what presolve left of its parent's within a node's bounds.
struct Subproblem {
    /// The way back to the user's model. It outlives the models in between, which are much larger.
    struct Lineage {
        Postsolve postsolve;
        std::shared_ptr<const Lineage> parent;
    };

    lp::Model model;
    std::shared_ptr<const Lineage> lineage;
    std::vector<int> origin;  ///< Each column's index in the user's model.

    /// This subproblem within `bounds`, presolved; nothing if that is infeasible.
    [[nodiscard]] std::optional<Subproblem> reduced(std::span<const lp::Range> bounds, Arithmetic arithmetic,
                                                    const RunControl& control) const {
        auto presolved = presolve(model, bounds, arithmetic, control);
        if (!presolved) return std::nullopt;
        return followed_by(std::move(*presolved));
    }

    /// The subproblem that a presolve of this one's model gives.
    [[nodiscard]] Subproblem followed_by(Presolved presolved) const {
        std::vector<int> origins = presolved.postsolve.kept;
        for (int& column : origins) column = origin[column];
        return {std::move(presolved.model),
                std::make_shared<const Lineage>(Lineage{std::move(presolved.postsolve), lineage}),
                std::move(origins)};
    }

    /// A solution of this model as one of the user's.
    [[nodiscard]] std::vector<double> restore(std::vector<double> values) const {
        for (const Lineage* step = lineage.get(); step != nullptr; step = step->parent.get())
            values = step->postsolve.restore(values);
        return values;
    }
};

}  // namespace nimby::mip
