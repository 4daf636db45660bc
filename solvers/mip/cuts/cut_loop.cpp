#include "nimby/solvers/mip/cuts/cuts.hpp"
#include "nimby/solvers/mip/tolerances.hpp"

namespace nimby::mip {
namespace {

/// Rounds stop at this many, after three in a row without gain, or when they have handled this many coefficients.
constexpr int most_rounds = 30;
constexpr std::size_t most_work = 60'000;

/// The relaxation with the cuts from `first_cut` on replaced by those that bind and the `fresh` ones.
lp::Simplex with_cuts(const lp::Simplex& solved, int first_cut, const std::vector<Cut>& fresh,
                      const lp::SimplexSettings& settings) {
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

int add_cuts(lp::Simplex& solved, const lp::SimplexSettings& settings, Arithmetic arithmetic,
             const RunControl& control, std::int64_t& iterations) {
    const int first_cut = solved.model().row_count();
    const ConflictGraph conflicts(solved.model());
    const auto adopt = [&](const std::vector<Cut>& cuts) {
        lp::Simplex next = with_cuts(solved, first_cut, cuts, settings);
        const bool is_solved = next.solve(control) == Status::optimal;
        if (is_solved) std::swap(solved, next);
        iterations += next.iterations();
        return is_solved;
    };
    std::size_t work = 0;
    for (int round = 0, stalls = 0; round < most_rounds && stalls < 3 && work < most_work; ++round) {
        std::vector<Cut> cuts = conflicts.clique_cuts(solved.values());
        for (Cut& cut : arithmetic == Arithmetic::careful ? std::vector<Cut>() : gomory_cuts(solved)) {
            if (lp::dot(cut.entries, solved.values()) > cut.limit + tolerances::least_violation)
                cuts.push_back(std::move(cut));
        }
        const double before = solved.objective();
        if (cuts.empty() || !adopt(cuts)) break;
        stalls =
            solved.objective() > before + tolerances::least_round_gain * (1 + std::abs(before)) ? 0 : stalls + 1;
        work += solved.model().matrix.nonzeros();
    }
    if (solved.model().row_count() > first_cut) adopt({});
    return solved.model().row_count() - first_cut;
}

}  // namespace nimby::mip
