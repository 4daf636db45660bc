#include "nimby/solvers/mip/cuts/cuts.hpp"

namespace nimby::mip {
namespace {

constexpr int most_rounds = 10;

/// The relaxation with the cuts from `first_cut` on replaced by those that bind and the `fresh` ones.
lp::Simplex with_cuts(const lp::Simplex& solved, int first_cut, const std::vector<Cut>& fresh, const lp::SimplexSettings& settings) {
    const lp::Model& old = solved.model();
    const lp::Basis places = solved.basis();
    lp::Model model{.offset = old.offset, .columns = old.columns};
    lp::Basis basis(places.begin(), places.begin() + old.column_count());
    for (int i = 0; i < old.row_count(); ++i) {
        const lp::Place place = places[old.column_count() + i];
        if (i >= first_cut && place == lp::Place::basic) continue;
        model.add_row(old.matrix[i], old.rows[i]);
        basis.push_back(place);
    }
    for (const Cut& cut : fresh) model.add_row(cut.entries, lp::Range::at_most(cut.limit));
    lp::Simplex relaxation(std::move(model), settings);
    relaxation.set_basis(std::move(basis));
    return relaxation;
}

}  // namespace

int add_cuts(lp::Simplex& solved, const lp::SimplexSettings& settings, const RunControl& control, std::int64_t& iterations) {
    const int first_cut = solved.model().row_count();
    const ConflictGraph conflicts(solved.model());
    const auto adopt = [&](const std::vector<Cut>& cuts, double least_gain) {
        lp::Simplex next = with_cuts(solved, first_cut, cuts, settings);
        const bool is_better = next.solve(control) == Status::optimal && next.objective() - solved.objective() >= least_gain;
        if (is_better) std::swap(solved, next);
        iterations += next.iterations();
        return is_better;
    };
    for (int round = 0; round < most_rounds; ++round) {
        std::vector<Cut> cuts = conflicts.clique_cuts(solved.values());
        for (Cut& cut : gomory_cuts(solved)) {
            if (lp::dot(cut.entries, solved.values()) > cut.limit + 1e-5) cuts.push_back(std::move(cut));
        }
        if (cuts.empty() || !adopt(cuts, 1e-6 * (1 + std::abs(solved.objective())))) break;
    }
    if (solved.model().row_count() > first_cut) adopt({}, -infinity);
    return solved.model().row_count() - first_cut;
}

}  // namespace nimby::mip
