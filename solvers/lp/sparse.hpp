#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace nimby::lp {

/// One coefficient of a row or a column.
struct Entry {
    int index = 0;
    double value = 0;
};

/// A sparse matrix, line by line. Its lines are its rows or its columns, as its owner says.
class SparseMatrix {
public:
    [[nodiscard]] int lines() const { return static_cast<int>(starts_.size()) - 1; }
    [[nodiscard]] std::size_t nonzeros() const { return entries_.size(); }

    [[nodiscard]] std::span<const Entry> operator[](int line) const {
        return {entries_.data() + starts_[line], entries_.data() + starts_[line + 1]};
    }
    [[nodiscard]] std::span<Entry> operator[](int line) {
        return {entries_.data() + starts_[line], entries_.data() + starts_[line + 1]};
    }

    /// Adds to the line that `end_line` will close.
    void add(int index, double value) { entries_.push_back({index, value}); }
    void end_line() { starts_.push_back(static_cast<int>(entries_.size())); }

    void clear() {
        starts_.resize(1);
        entries_.clear();
    }

    /// Makes `other` the transpose. `width` is the number of its lines.
    void transpose_into(SparseMatrix& other, int width) const {
        other.starts_.assign(static_cast<std::size_t>(width) + 2, 0);
        for (const Entry& entry : entries_) ++other.starts_[entry.index + 2];
        for (int line = 0; line < width; ++line) other.starts_[line + 2] += other.starts_[line + 1];
        other.entries_.resize(entries_.size());
        for (int line = 0; line < lines(); ++line) {
            for (const Entry& entry : (*this)[line])
                other.entries_[other.starts_[entry.index + 1]++] = {line, entry.value};
        }
        other.starts_.pop_back();
    }

private:
    std::vector<int> starts_{0};
    std::vector<Entry> entries_;
};

inline double dot(std::span<const Entry> line, std::span<const double> values) {
    double sum = 0;
    for (const Entry& entry : line) sum += entry.value * values[entry.index];
    return sum;
}

/// A dense array with a list of the places that may be nonzero, so that work is in proportion to those.
struct SparseVector {
    /// Anything smaller is rounding noise.
    static constexpr double negligible = 1e-14;
    /// Stands for a zero at a place that is listed. An exact zero would have the place listed twice the next time.
    static constexpr double listed_zero = 1e-100;

    std::vector<double> values;
    std::vector<int> places;

    explicit SparseVector(int size = 0) : values(static_cast<std::size_t>(size)) {}

    double operator[](int place) const { return values[place]; }

    void add(int place, double amount) {
        const double before = values[place];
        if (before == 0) places.push_back(place);
        values[place] = before + amount == 0 ? listed_zero : before + amount;
    }

    void add(std::span<const Entry> line, double factor) {
        for (const Entry& entry : line) add(entry.index, factor * entry.value);
    }

    void clear() {
        for (const int place : places) values[place] = 0;
        places.clear();
    }

    [[nodiscard]] double squared_norm() const {
        double sum = 0;
        for (const int place : places) sum += values[place] * values[place];
        return sum;
    }
};

}  // namespace nimby::lp
