#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>

#include "nimby/solvers/lp/settings.hpp"
#include "nimby/solvers/mip/propagator.hpp"
#include "nimby/solvers/mip/rules.hpp"
#include "nimby/solvers/mip/subproblem.hpp"

namespace nimby::mip {

/// A node as it was when it was branched on, which its two children share.
struct Parent {
    std::shared_ptr<const Subproblem> subproblem;
    std::vector<BoundChange> changes;  ///< From the subproblem's own bounds.
    lp::Basis basis;
    double objective = 0;  ///< Of its relaxation.
};

struct Node {
    std::shared_ptr<const Parent> parent;
    std::optional<BoundChange> decision;  ///< The root has none.
    double shift = 0;                     ///< How far the decision moves its column: negative for the down branch.
    NodeFacts facts;
};

/// The open nodes, in the order of a selector's keys, with the least of their bounds at hand.
class NodeQueue {
public:
    [[nodiscard]] bool empty() const { return nodes_.empty(); }
    [[nodiscard]] std::size_t size() const { return nodes_.size(); }
    [[nodiscard]] double least_bound() const { return empty() ? infinity : *bounds_.begin(); }

    void push(Node node, double key) {
        bounds_.insert(node.facts.bound);
        nodes_.emplace(std::pair(key, --age_), std::move(node));
    }

    Node pop() {
        Node node = std::move(nodes_.extract(nodes_.begin()).mapped());
        bounds_.erase(bounds_.find(node.facts.bound));
        return node;
    }

private:
    std::map<std::pair<double, std::int64_t>, Node> nodes_;
    std::multiset<double> bounds_;
    std::int64_t age_ = 0;
};

}  // namespace nimby::mip
