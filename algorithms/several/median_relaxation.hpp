#pragma once

#include "nimby/algorithms/several/service_lists.hpp"

namespace nimby::several {

/// The Lagrangian bound of the p-median problem (Narula, Ogbu and Samuelsson 1977).
///
/// Give town i a price λ_i for being served, and each clique C of places that are too close a price μ_C ≥ 0. Then
/// opening place j is worth ρ_j = Σ_i min(0, c_ij − λ_i) + Σ {μ_C : j in C}, and no P places cost less than
///
///     Σ λ − Σ μ + the sum of the P least ρ_j.
///
/// The prices are raised by Barahona and Anbil's volume algorithm, a subgradient method whose direction is a
/// running mean. The same mean of the chosen places estimates the solution of the linear relaxation.
class MedianRelaxation {
public:
    struct Question {
        const ServiceLists& lists;
        std::span<const double> weights;  ///< Each price moves in proportion to its town's.
        std::size_t count;
        const VertexSet& closed;
        const VertexSet& open;
        /// The cost to beat, which `judge` may lower.
        const double& cutoff;
        /// It is shown some of the choices, and returns any cliques that hold two of their places.
        std::function<std::vector<Vertices>(const Vertices&)> judge;
    };

    explicit MedianRelaxation(std::vector<double> first_prices) : prices_(std::move(first_prices)) {}

    /// Returns the bound, after at most so many steps. At least `count` places must not be closed.
    double raise(const Question& question, int most_steps, WorkCounter& effort);

    // These are for the prices of that bound.
    /// The open places, and then the free ones that were chosen, the best first.
    [[nodiscard]] const Vertices& chosen() const { return chosen_; }
    /// What the bound gains if a free place is made to do the opposite of what it does.
    [[nodiscard]] double penalty(Vertex place) const {
        return worth_[place] >= first_unchosen_ ? worth_[place] - last_chosen_ : first_unchosen_ - worth_[place];
    }
    [[nodiscard]] double share(Vertex place) const { return shares_[place]; }
    [[nodiscard]] const std::vector<double>& prices() const { return prices_; }

private:
    struct Trial;
    [[nodiscard]] double evaluate(const Question& question, Trial& trial) const;

    std::vector<double> prices_;  ///< Those of the towns, and then those of the cliques.
    std::vector<std::shared_ptr<const Vertices>> cliques_;
    std::vector<double> worth_;
    std::vector<double> shares_;
    Vertices chosen_;
    double last_chosen_ = 0;
    double first_unchosen_ = 0;
};

}  // namespace nimby::several
