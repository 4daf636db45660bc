#include "nimby/tests/support/exact_program.hpp"

#include <gmpxx.h>

#include <array>
#include <optional>
#include <tuple>

namespace nimby::testing {
namespace {

using Line = std::vector<mpq_class>;

/// Each line says "basic variable = line[0] + Σ line[k]·(nonbasic variable k)", and all variables are at least 0.
/// The last line is the objective. Bland's rule picks the pivots.
class Dictionary {
public:
    Dictionary(std::vector<Line> lines, std::size_t width) : lines_(std::move(lines)), nonbasic_(width) {
        for (std::size_t k = 0; k < width; ++k) nonbasic_[k] = k;
        for (std::size_t i = 0; i + 1 < lines_.size(); ++i) basic_.push_back(width + i);
    }

    /// The dual method with no costs.
    bool find_feasible() {
        while (true) {
            const auto row = first_of(basic_, 0, [&](std::size_t i) { return lines_[i][0] < 0; });
            if (!row) return true;
            const auto column = first_of(nonbasic_, 1, [&](std::size_t k) { return lines_[*row][k] > 0; });
            if (!column) return false;
            pivot(*row, *column);
        }
    }

    /// The primal method. False if the objective is unbounded.
    bool minimise() {
        while (const auto column = first_of(nonbasic_, 1, [&](std::size_t k) { return lines_.back()[k] < 0; })) {
            std::optional<std::tuple<mpq_class, std::size_t, std::size_t>> least;
            for (std::size_t i = 0; i < basic_.size(); ++i) {
                if (lines_[i][*column] >= 0) continue;
                std::tuple step(mpq_class(-lines_[i][0] / lines_[i][*column]), basic_[i], i);
                if (!least || step < *least) least = std::move(step);
            }
            if (!least) return false;
            pivot(std::get<2>(*least), *column);
        }
        return true;
    }

    [[nodiscard]] const mpq_class& objective() const { return lines_.back()[0]; }
    [[nodiscard]] mpq_class value(std::size_t variable) const {
        const auto row = std::ranges::find(basic_, variable);
        return row == basic_.end() ? 0 : lines_[static_cast<std::size_t>(row - basic_.begin())][0];
    }

private:
    template <class Test>
    static std::optional<std::size_t> first_of(const std::vector<std::size_t>& names, std::size_t from,
                                               const Test& test) {
        std::optional<std::size_t> found;
        for (std::size_t k = from; k < names.size(); ++k) {
            if (test(k) && (!found || names[k] < names[*found])) found = k;
        }
        return found;
    }

    void pivot(std::size_t row, std::size_t column) {
        Line& solved = lines_[row];
        const mpq_class divisor = -solved[column];
        solved[column] = -1;
        for (mpq_class& entry : solved) entry /= divisor;
        for (Line& line : lines_) {
            if (&line == &solved || line[column] == 0) continue;
            const mpq_class factor = line[column];
            line[column] = 0;
            for (std::size_t k = 0; k < line.size(); ++k) {
                if (solved[k] != 0) line[k] += factor * solved[k];
            }
        }
        std::swap(basic_[row], nonbasic_[column]);
    }

    std::vector<Line> lines_;
    std::vector<std::size_t> basic_;
    std::vector<std::size_t> nonbasic_;
};

/// Column j is the variable 2j + 1 less the variable 2j + 2.
Dictionary dictionary_of(const lp::Model& model) {
    const std::size_t width = 2 * model.columns.size() + 1;
    std::vector<Line> lines;
    const auto add = [&](std::span<const lp::Entry> entries, double sign, double constant) {
        if (std::isinf(constant)) return;
        Line& line = lines.emplace_back(width);
        line[0] = sign * constant;
        for (const auto& [j, coefficient] : entries) {
            line[2 * static_cast<std::size_t>(j) + 1] = sign * coefficient;
            line[2 * static_cast<std::size_t>(j) + 2] = -sign * coefficient;
        }
    };
    const auto add_range = [&](std::span<const lp::Entry> entries, lp::Range range) {
        add(entries, 1, -range.lower);
        add(entries, -1, -range.upper);
    };
    std::vector<lp::Entry> costs;
    for (int j = 0; j < model.column_count(); ++j) {
        add_range(std::array{lp::Entry{j, 1}}, model.columns[j].bounds);
        costs.push_back({j, model.columns[j].cost});
    }
    for (int i = 0; i < model.row_count(); ++i) add_range(model.matrix[i], model.rows[i]);
    add(costs, model.maximise ? -1 : 1, model.offset);
    return {std::move(lines), width};
}

/// Lowers `best` to the optimum within the model's bounds. False if that is unbounded.
bool branch(lp::Model& model, std::optional<mpq_class>& best) {
    Dictionary dictionary = dictionary_of(model);
    if (!dictionary.find_feasible()) return true;
    const bool is_bounded = dictionary.minimise();
    if (is_bounded && best && dictionary.objective() >= *best) return true;
    for (std::size_t j = 0; j < model.columns.size(); ++j) {
        const mpq_class value = dictionary.value(2 * j + 1) - dictionary.value(2 * j + 2);
        if (!model.columns[j].is_integer || value.get_den() == 1) continue;
        mpz_class below;
        mpz_fdiv_q(below.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
        const lp::Range whole = model.columns[j].bounds;
        for (const lp::Range side : {lp::Range{whole.lower, below.get_d()}, {below.get_d() + 1, whole.upper}}) {
            model.columns[j].bounds = side;
            if (!branch(model, best)) return false;
        }
        model.columns[j].bounds = whole;
        return true;
    }
    best = dictionary.objective();
    return is_bounded;
}

}  // namespace

double exact_minimum(const lp::Model& model) {
    lp::Model copy = model;
    std::optional<mpq_class> best;
    if (!branch(copy, best)) return -infinity;
    return best ? best->get_d() : infinity;
}

}  // namespace nimby::testing
