#include "nimby/solvers/mip/presolve/probing.hpp"

#include <optional>

namespace nimby::mip {
namespace {

/// Probing may read each coefficient this often, and this many more for each bound that it gains.
constexpr std::size_t work_per_coefficient = 10;
constexpr std::size_t work_per_gain = 200;
constexpr std::size_t least_budget = 200'000;

using Reach = Propagator::Reach;
using Consequences = std::optional<std::vector<BoundChange>>;

Consequences consequences_of(Propagator& domain, int column, double value) {
    const std::size_t mark = domain.mark();
    const bool is_feasible =
        domain.tighten(column, Range::exactly(value), Reach::local) && domain.propagate(Reach::local);
    Consequences found = is_feasible ? Consequences(domain.changes_since(mark)) : std::nullopt;
    domain.undo(mark);
    return found;
}

/// The bounds that hold in both cases. Both lists are sorted by column.
std::vector<BoundChange> common_to(const std::vector<BoundChange>& down, const std::vector<BoundChange>& up) {
    std::vector<BoundChange> common;
    auto other = up.begin();
    for (const auto& [column, bounds] : down) {
        while (other != up.end() && other->column < column) ++other;
        if (other == up.end() || other->column != column) continue;
        common.push_back(
            {column, {std::min(bounds.lower, other->bounds.lower), std::max(bounds.upper, other->bounds.upper)}});
    }
    return common;
}

}  // namespace

bool probe(const Model& model, Propagator& domain, const RunControl& control) {
    const std::size_t budget = domain.work() + least_budget + work_per_coefficient * model.matrix.nonzeros();
    const std::size_t mark = domain.mark();
    for (int j = 0; j < model.column_count(); ++j) {
        if (domain.work() > budget + work_per_gain * (domain.mark() - mark)) break;
        if (j % 256 == 0 && control.should_stop()) break;
        const Range bounds = domain.bounds(j);
        if (!model.columns[j].is_integer || bounds.width() != 1) continue;
        const Consequences down = consequences_of(domain, j, bounds.lower);
        const Consequences up = consequences_of(domain, j, bounds.upper);
        if (!down && !up) return false;
        for (const auto& [column, implied] :
             down&& up ? common_to(*down, *up) : down.value_or(up.value_or(std::vector<BoundChange>()))) {
            if (!domain.tighten(column, implied, Reach::local)) return false;
        }
        if (!domain.propagate(Reach::local)) return false;
    }
    domain.wake_all();
    return domain.propagate();
}

}  // namespace nimby::mip
