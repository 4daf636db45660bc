#include "nimby/tests/support/random_models.hpp"

#include "nimby/lib/support/random.hpp"

namespace nimby::testing {

lp::Model random_model(std::uint64_t seed, int size, bool has_integers) {
    Random random(seed);
    const auto draw = [&](int low, int high) { return static_cast<double>(random.integer(low, high)); };
    const auto range_around = [&](double value, int room) {
        const lp::Range range{value - draw(0, room), value + draw(0, room)};
        const int kind = random.integer(0, 19);
        if (kind < 3) return lp::Range::exactly(value);
        if (kind < 8) return lp::Range::at_least(range.lower);
        return kind < 13 ? lp::Range::at_most(range.upper) : range;
    };
    lp::Model model{.maximise = random.integer(0, 1) == 1, .offset = draw(-2, 2)};
    std::vector<double> hidden;
    for (int count = random.integer(size / 2, size); count > 0; --count) {
        if (has_integers && random.integer(0, 3) > 0) {
            const lp::Range bounds = random.integer(0, 3) > 0 ? lp::Range{0, 1} : lp::Range{-1, 2};
            model.add_column({bounds, draw(-9, 9), true, random.integer(0, 2)});
            hidden.push_back(draw(0, 1));
        } else {
            hidden.push_back(draw(-3, 3));
            const lp::Range bounds = random.integer(0, 9) == 0 ? lp::Range{} : range_around(hidden.back(), 3);
            model.add_column({bounds, draw(-9, 9) * draw(0, 2) / 4});
        }
    }
    const bool is_feasible = random.integer(0, 4) > 0;
    for (int count = random.integer(1, size); count > 0; --count) {
        std::vector<lp::Entry> entries;
        const int length = random.integer(1, 6);
        const int largest = random.integer(0, 1) == 0 ? 1 : 9;
        for (int j = 0; j < model.column_count(); ++j) {
            if (random.integer(0, model.column_count()) <= length) entries.push_back({j, draw(-largest, largest)});
        }
        model.add_row(entries, range_around(lp::dot(entries, hidden) + (is_feasible ? 0 : draw(-2, 2)), largest));
    }
    return model;
}

lp::Model badly_scaled_model(std::uint64_t seed, bool has_integers, LargeNumbers large) {
    const lp::Model plain = random_model(seed, 7, has_integers);
    Random random(seed ^ 0x5EEDU);
    const auto chance = [&](int in) { return random.integer(1, in) == 1; };
    const double sense = plain.maximise ? -1 : 1;
    lp::Model model{.maximise = plain.maximise, .offset = plain.offset, .columns = plain.columns};
    std::vector<double> shifts;
    const bool keeps_objective = chance(2);
    for (lp::Column& column : model.columns) {
        shifts.push_back(chance(2) ? large.shift * random.integer(-3, 3) : 0);
        column.bounds = column.bounds.plus(shifts.back());
        if (keeps_objective) model.offset -= column.cost * shifts.back();
    }
    const auto add_switch = [&] {
        return model.add_column({{0, 1}, sense * random.integer(1, 20), has_integers});
    };
    for (int i = 0; i < plain.row_count(); ++i) {
        std::vector<lp::Entry> entries(plain.matrix[i].begin(), plain.matrix[i].end());
        lp::Range range = plain.rows[i].plus(lp::dot(entries, shifts));
        if (large.penalty > 0 && !chance(4)) {
            for (const double sign : {1, -1})
                entries.push_back(
                    {model.add_column({.cost = sense * large.penalty * random.integer(1, 2)}), sign});
        }
        if (large.big_m > 0 && chance(2)) {
            const double sign = range.upper < infinity ? -1 : 1;
            const int column = add_switch();
            if (chance(2)) {  // The row holds only if the switch is on.
                entries.push_back({column, -sign * large.big_m});
                range = range.plus(-sign * large.big_m);
                model.columns[column].cost *= -1;
            } else if (chance(2)) {  // A fixed charge opens a supply.
                const int supply = model.add_column({.cost = sense * random.integer(0, 3)});
                entries.push_back({supply, sign});
                model.add_row({{supply, 1}, {column, -large.big_m}}, lp::Range::at_most(0));
            } else {
                entries.push_back({column, sign * large.big_m});
            }
        }
        model.add_row(entries, range);
    }
    return model;
}

}  // namespace nimby::testing
