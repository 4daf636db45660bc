#include "nimby/solvers/lp/factorization.hpp"
#include "nimby/lib/support/invariant.hpp"

#include <utility>

namespace nimby::lp {
namespace {

/// Searching for the pivots that a solve can reach pays if the recent results and the right-hand side have less
/// than these shares of nonzeros.
constexpr double sparse_result = 0.08;
constexpr double sparse_input = 0.05;

/// Whether each nonzero of the vector is among its places, and no place is there twice.
bool is_listed_once(const SparseVector& vector) {
    std::vector<char> is_listed(vector.values.size());
    for (const int place : vector.places) {
        if (std::exchange(is_listed[place], 1) != 0) return false;
    }
    return std::ranges::equal(vector.values, is_listed,
                              [](double value, char listed) { return value == 0 || listed != 0; });
}

}  // namespace

const std::vector<int>& Factorization::factorize(const SparseMatrix& columns) {
    const int size = columns.lines();
    elimination_.run(columns);
    held_.assign(size, -1);
    inverse_pivots_.assign(size, 1);
    visited_.assign(size, 0);
    order_.clear();
    std::vector<int> step_of_row(size, -1);
    std::vector<int> row_of_column(size, -1);
    for (const auto& [row, column, value] : elimination_.pivots) {
        NIMBY_ASSERT(held_[row] < 0 && row_of_column[column] < 0 && value != 0);
        step_of_row[row] = static_cast<int>(order_.size());
        order_.push_back(row);
        held_[row] = column;
        row_of_column[column] = row;
        inverse_pivots_[row] = 1 / value;
    }
    lower_.lines.clear();
    upper_transposed_.lines.clear();
    for (int row = 0; row < size; ++row) {
        if (const int step = step_of_row[row]; step < 0) {
            order_.push_back(row);
        } else {
            for (const auto& [other, value] : elimination_.multipliers[step]) lower_.lines.add(other, value);
            for (const auto& [column, value] : elimination_.remainders[step]) {
                if (row_of_column[column] >= 0 && value != 0)
                    upper_transposed_.lines.add(row_of_column[column], value);
            }
        }
        lower_.lines.end_line();
        upper_transposed_.lines.end_line();
    }
    NIMBY_ASSERT(std::ssize(order_) == size);
    lower_.lines.transpose_into(lower_transposed_.lines, size);
    upper_transposed_.lines.transpose_into(upper_.lines, size);
    etas_.clear();
    eta_pivots_.clear();
    eta_work_ = 0;
    return held_;
}

void Factorization::find_reach(const Triangle& triangle, const SparseVector& vector) {
    reach_.clear();
    for (const int start : vector.places) {
        if (visited_[start] != 0) continue;
        visited_[start] = 1;
        path_.emplace_back(start, 0);
        while (!path_.empty()) {
            auto& [row, next] = path_.back();
            const auto line = triangle.lines[row];
            while (next < std::ssize(line) && visited_[line[next].index] != 0) ++next;
            if (next == std::ssize(line)) {
                reach_.push_back(row);
                path_.pop_back();
            } else {
                const int child = line[next].index;
                visited_[child] = 1;
                path_.emplace_back(child, 0);
            }
        }
    }
    for (const int row : reach_) visited_[row] = 0;
}

void Factorization::solve(Triangle& triangle, SparseVector& vector) {
    if (!triangle.divides && triangle.lines.nonzeros() == 0) return;
    const auto size = static_cast<double>(order_.size());
    const bool is_sparse =
        triangle.density < sparse_result && static_cast<double>(vector.places.size()) < sparse_input * size;
    if (is_sparse) find_reach(triangle, vector);
    vector.places.clear();
    double* const values = vector.values.data();
    const auto step = [&](int row) {
        double value = values[row];
        if (std::abs(value) <= SparseVector::negligible) {
            values[row] = 0;
            return;
        }
        if (triangle.divides) values[row] = value *= inverse_pivots_[row];
        vector.places.push_back(row);
        for (const Entry& entry : std::as_const(triangle.lines)[row]) values[entry.index] -= value * entry.value;
    };
    if (is_sparse) {
        std::for_each(reach_.rbegin(), reach_.rend(), step);
    } else if (triangle.runs_forward) {
        std::ranges::for_each(order_, step);
    } else {
        std::for_each(order_.rbegin(), order_.rend(), step);
    }
    triangle.density =
        0.9 * triangle.density + 0.1 * static_cast<double>(vector.places.size()) / std::max(size, 1.0);
}

/// With many nonzeros, finding them afterwards is cheaper than listing them on the way.
void Factorization::apply_etas_to_dense(SparseVector& vector) const {
    double* const values = vector.values.data();
    for (int k = 0; k < updates(); ++k) {
        const auto [row, pivot] = eta_pivots_[k];
        if (std::abs(values[row]) <= SparseVector::negligible) continue;
        const double value = values[row] /= pivot;
        for (const Entry& entry : etas_[k]) values[entry.index] -= value * entry.value;
    }
    vector.places.resize(order_.size() + 1);
    std::size_t count = 0;
    for (int row = 0; row < std::ssize(order_); ++row) {
        vector.places[count] = row;
        count += static_cast<std::size_t>(values[row] != 0);
    }
    vector.places.resize(count);
}

void Factorization::solve(SparseVector& vector) {
    NIMBY_ASSERT(is_listed_once(vector));
    solve(lower_, vector);
    solve(upper_, vector);
    if (updates() > 0 && 8 * vector.places.size() > order_.size()) {
        apply_etas_to_dense(vector);
        return;
    }
    for (int k = 0; k < updates(); ++k) {
        const auto [row, pivot] = eta_pivots_[k];
        if (std::abs(vector[row]) <= SparseVector::negligible) continue;
        vector.values[row] /= pivot;
        vector.add(etas_[k], -vector[row]);
    }
}

void Factorization::solve_transposed(SparseVector& vector) {
    NIMBY_ASSERT(is_listed_once(vector));
    for (int k = updates(); k-- > 0;) {
        const auto [row, pivot] = eta_pivots_[k];
        const double value = (vector[row] - dot(etas_[k], vector.values)) / pivot;
        if (vector[row] != 0) {
            vector.values[row] = value == 0 ? SparseVector::listed_zero : value;
        } else if (std::abs(value) > SparseVector::negligible) {
            vector.add(row, value);
        }
    }
    solve(upper_transposed_, vector);
    solve(lower_transposed_, vector);
}

void Factorization::update(int row, const SparseVector& solved) {
    NIMBY_ASSERT(solved[row] != 0);
    for (const int place : solved.places) {
        if (place != row && std::abs(solved[place]) > SparseVector::negligible) etas_.add(place, solved[place]);
    }
    etas_.end_line();
    eta_pivots_.push_back({row, solved[row]});
    eta_work_ += static_cast<double>(etas_.nonzeros()) + 4 * updates();
}

bool Factorization::is_stale() const {
    const auto work = static_cast<double>(2 * order_.size() + lower_.lines.nonzeros() + upper_.lines.nonzeros());
    return updates() >= 500 || (updates() >= 10 && eta_work_ > 20 * work);
}

}  // namespace nimby::lp
