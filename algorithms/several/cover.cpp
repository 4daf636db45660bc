#include "nimby/algorithms/several/cover.hpp"

namespace nimby::several {
namespace {

/// The quick tests with the cells' centres leave this share of the separation undecided, for their rounding.
/// They take about ten operations, and so need only some ε. A wider margin just sends more pairs to the full test.
constexpr double quick_margin = 1e-6;

bool holds_only_one(const ConvexCell& hull, const Target& target) {
    return std::ranges::any_of(target.separations, [&](const Separation& one) {
        return FarthestPair(one.norm, hull, hull).distance < one.distance;
    });
}

}  // namespace

FarthestPair::FarthestPair(const Gauge& norm, const ConvexCell& first, const ConvexCell& second) {
    const auto search = [&](const auto& size_of) {
        for (const Point a : first) {
            for (const Point b : second) {
                if (const double size = size_of(a - b); size > distance)
                    std::tie(distance, from, to) = std::tuple(size, a, b);
            }
        }
    };
    norm.is_round() ? search([](Point offset) { return dot(offset, offset); }) : search(norm);
    distance = norm(from - to);
}

Cover::Cover(SiteDomain& domain, Target target, double leeway, WorkCounter& effort)
    : domain_(&domain), target_(std::move(target)), leeway_(leeway), effort_(&effort) {
    Vertices added;
    settle(domain.root(), {}, added);
}

void Cover::raise(Target target, double leeway) {
    target_ = std::move(target);
    leeway_ = leeway;
    outdated_ = vertices_;
}

void Cover::settle(Cell cell, const Vertices& conflicts, Vertices& added) {
    if (is_incomplete() || !domain_->contract(cell, target_.clearance, leeway_, *effort_)) return;
    if (!holds_only_one(cell.hull, target_)) {
        for (Cell& part : domain_->split(cell, long_direction(cell.hull)))
            settle(std::move(part), conflicts, added);
        return;
    }
    is_full_ = unused_.empty() && cells_.size() == most_cells;
    if (is_full_) return;
    const general::Extent extent(cell.hull);
    if (unused_.empty()) {
        unused_.push_back(static_cast<Vertex>(cells_.size()));
        cells_.emplace_back();
        extents_.push_back(extent);
        if (cells_.size() > graph_.size()) {
            graph_.grow(
                std::min(most_cells, (cells_.size() * 5 / 4 / VertexSet::word_bits + 1) * VertexSet::word_bits));
            vertices_.reserve(graph_.size());
            outdated_.reserve(graph_.size());
        }
    }
    const Vertex v = unused_.back();
    unused_.pop_back();
    cells_[v] = std::move(cell);
    extents_[v] = extent;
    for (const Vertex other : conflicts) graph_.join(v, other);
    vertices_.add(v);
    added.push_back(v);
    find_conflicts(v, vertices_);
}

void Cover::remove(Vertex v) {
    graph_.isolate(v);
    vertices_.remove(v);
    outdated_.remove(v);
    unused_.push_back(v);
}

bool Cover::conflict(Vertex a, Vertex b) const {
    return std::ranges::any_of(target_.separations, [&](const Separation& one) {
        const Point offset = extents_[a].centre - extents_[b].centre;
        const double far = one.distance * (1 + quick_margin);
        if (std::abs(offset.x) > far || std::abs(offset.y) > far) return false;
        const double apart = one.norm(offset);
        if (apart > far) return false;
        const double spread = one.norm.norm_stretch() * (extents_[a].radius + extents_[b].radius);
        return apart + spread < one.distance * (1 - quick_margin) ||
               FarthestPair(one.norm, cells_[a].hull, cells_[b].hull).distance < one.distance;
    });
}

void Cover::find_conflicts(Vertex v, const VertexSet& among) {
    (among - graph_.neighbours(v)).for_each([&](Vertex other) {
        if (conflict(v, other)) graph_.join(v, other);
    });
    effort_->spend(6 * static_cast<double>(cells_.size()));
}

bool Cover::update(Vertex v) {
    if (!outdated_.has(v)) return vertices_.has(v);
    outdated_.remove(v);
    if (cells_[v].bound < infinity || target_.clearance > -infinity) {
        if (!domain_->contract(cells_[v], target_.clearance, leeway_, *effort_)) return remove(v), false;
        extents_[v] = general::Extent(cells_[v].hull);
    }
    // Each of the others will look at this one when its own turn comes.
    find_conflicts(v, vertices_ - outdated_);
    return true;
}

void Cover::update_all() {
    for (Vertex v = outdated_.first(); v != VertexSet::none && !effort_->is_over(); v = outdated_.first(v))
        update(v);
}

Vertices Cover::split(Vertex v, Point direction) {
    Vertices conflicts = graph_.neighbours(v).members();
    std::erase(conflicts, v);
    std::vector<Cell> parts = domain_->split(cells_[v], direction);
    if (parts.empty()) parts = domain_->split(cells_[v], long_direction(cells_[v].hull));
    remove(v);
    Vertices added;
    for (Cell& part : parts) settle(std::move(part), conflicts, added);
    return added;
}

}  // namespace nimby::several
