#include <optional>

#include "nimby/solvers/mip/cuts/cuts.hpp"
#include "nimby/solvers/mip/tolerances.hpp"

namespace nimby::mip {
namespace {

using lp::Entry;
using lp::Place;

constexpr std::size_t most_cuts = 50;
/// A cut from a value nearer than this to a whole number divides by noise.
constexpr double least_fraction = 0.02;
constexpr double widest_spread = 1e6;
/// The relative error of a row of the tableau. Far from zero it moves the cut, which is weakened by as much.
constexpr double tableau_rounding = 1e-13;

double fraction_of(double value) {
    return value - std::floor(value);
}

bool has_whole_activity(const lp::Model& model, int row) {
    return std::ranges::all_of(model.matrix[row], [&](Entry entry) {
        return model.columns[entry.index].is_integer && fraction_of(entry.value) == 0;
    });
}

/// Drops the coefficients that are too small to trust, weakening the cut by what they could have contributed.
std::optional<Cut> cleaned(const lp::SparseVector& sum, double limit, const lp::Model& model) {
    double largest = 0;
    for (const int j : sum.places) largest = std::max(largest, std::abs(sum[j]));
    Cut cut{{}, limit};
    for (const int j : sum.places) {
        if (std::abs(sum[j]) * widest_spread > largest) {
            cut.entries.push_back({j, sum[j] / largest});
        } else if (std::abs(sum[j]) > tolerances::cut_noise * largest) {
            cut.limit -= model.columns[j].bounds.times(sum[j]).lower;
        }
    }
    if (cut.entries.empty() || !std::isfinite(cut.limit) || cut.entries.size() > 500) return std::nullopt;
    cut.limit = cut.limit / largest + tolerances::cut_relaxation * (1 + std::abs(cut.limit / largest));
    return cut;
}

/// With each nonbasic variable written as its distance t ≥ 0 from its bound, the row is x + Σ a·t = b, and the
/// cut is Σ g(a)·t ≥ 1.
std::optional<Cut> cut_from(lp::Simplex& solved, const lp::Basis& basis, int column) {
    const lp::Model& model = solved.model();
    const double f = fraction_of(solved.values()[column]);
    lp::SparseVector sum(model.column_count());
    double limit = -1;
    double size = std::abs(solved.values()[column]) / least_fraction;
    for (const auto& [variable, coefficient] : solved.tableau_row(column)) {
        const int row = variable - model.column_count();
        const lp::Range range = row < 0 ? model.columns[variable].bounds : model.rows[row];
        if (variable == column || range.is_fixed()) continue;
        if (basis[variable] == Place::at_zero) return std::nullopt;
        const double way = basis[variable] == Place::at_lower ? 1 : -1;
        const double bound = way > 0 ? range.lower : range.upper;
        const double a = way * coefficient;
        const bool is_whole = fraction_of(bound) == 0 &&
                              (row < 0 ? model.columns[variable].is_integer : has_whole_activity(model, row));
        const double g = is_whole ? std::min(fraction_of(a) / f, (1 - fraction_of(a)) / (1 - f))
                                  : std::max(a / f, -a / (1 - f));
        size += std::abs(a * bound) / least_fraction;
        if (g == 0) continue;
        limit -= g * way * bound;
        if (row < 0) {
            sum.add(variable, -g * way);
        } else {
            sum.add(model.matrix[row], -g * way);
        }
    }
    return cleaned(sum, limit + tableau_rounding * size, model);
}

}  // namespace

std::vector<Cut> gomory_cuts(lp::Simplex& solved) {
    const lp::Basis basis = solved.basis();
    std::vector<Entry> sources;
    for (int j = 0; j < solved.model().column_count(); ++j) {
        const double off_centre = std::abs(fraction_of(solved.values()[j]) - 0.5);
        if (solved.model().columns[j].is_integer && basis[j] == Place::basic && off_centre < 0.5 - least_fraction)
            sources.push_back({j, off_centre});
    }
    std::ranges::stable_sort(sources, {}, &Entry::value);
    sources.resize(std::min(sources.size(), most_cuts));
    std::vector<Cut> cuts;
    for (const Entry& source : sources) {
        if (auto cut = cut_from(solved, basis, source.index)) cuts.push_back(std::move(*cut));
    }
    return cuts;
}

}  // namespace nimby::mip
