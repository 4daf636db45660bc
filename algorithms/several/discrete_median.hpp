#pragma once

#include "nimby/algorithms/several/requirements.hpp"
#include "nimby/algorithms/several/service_lists.hpp"

/// The p-median problem among candidates that keep apart.
///
/// Formulation: choose P places, no two of them too close, that minimise Σ v_i · d(town i, its nearest place).
///
/// Steps: swaps of one place for another (Teitz and Bart 1968) give the first answer. Each node of a branch and
/// bound then raises its MedianRelaxation, fixes the places whose penalty closes the gap, and branches on the
/// place whose share is nearest to a half. Opening a place closes those that are too near to it.
///
/// Guarantee: no choice is cheaper by more than the relative gap.
///
/// Source: the textbook Lagrangian method for the model of ReVelle and Swain (1970).
namespace nimby::several {

struct Median {
    Vertices places;
    double cost = infinity;
    double bound = 0;
    Counters counters;
};

class DiscreteMedian {
public:
    /// The towns and the sites are not copied. `conditions` has the separation.
    DiscreteMedian(std::span<const WeightedPoint> towns, const Gauge& gauge, std::span<const Candidate> sites,
                   Target conditions, WorkCounter& effort);

    /// `start` must be a feasible choice, and gives the number of places. None of `closed` is taken. With
    /// `branches` unset it stops after the first node.
    Median solve(const Vertices& start, const VertexSet& closed, double gap, bool branches = true);

private:
    class Tree;

    [[nodiscard]] double cost_at(std::size_t town, Vertex place) const {
        return towns_[town].weight * gauge_(sites_[place].location - towns_[town].location);
    }
    [[nodiscard]] bool conflict(Vertex a, Vertex b) const {
        return a == b || !conditions_.are_apart(sites_[a].location, sites_[b].location);
    }
    /// For each town.
    [[nodiscard]] std::vector<double> costs_from(const Vertices& places) const;
    [[nodiscard]] double cost_of(const Vertices& places) const;
    /// Takes the best swap until none gains, and returns the cost.
    double improve(Vertices& places, const VertexSet& closed) const;

    std::span<const WeightedPoint> towns_;
    Gauge gauge_;
    std::span<const Candidate> sites_;
    Target conditions_;
    WorkCounter* effort_;
    ServiceLists lists_;
};

}  // namespace nimby::several
