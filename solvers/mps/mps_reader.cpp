#include <array>
#include <optional>
#include <unordered_map>
#include <utility>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/solvers/mps/mps.hpp"

namespace nimby::lp {
namespace {

using Fields = std::vector<std::string_view>;

enum class Section : std::uint8_t {
    none,
    sense,
    objective_name,
    rows,
    columns,
    right_hand_side,
    ranges,
    bounds,
    end
};

constexpr std::size_t name_field_end = 12;  ///< In the fixed format.
constexpr double largest_number = 1e20;     ///< From here on a bound means infinity.

/// The fields of the fixed format, whose names may hold spaces, without the blank ones.
Fields fixed_fields(std::string_view line) {
    constexpr std::array<std::size_t, 7> starts{0, 4, 14, 24, 39, 49, 61};
    Fields fields;
    for (std::size_t k = 0; k + 1 < starts.size() && starts.at(k) < line.size(); ++k) {
        if (const auto field = trim(line.substr(starts.at(k), starts.at(k + 1) - starts.at(k))); !field.empty())
            fields.push_back(field);
    }
    return fields;
}

double number_in(std::string_view field, bool may_be_infinite) {
    auto value = parse_number(field);
    if (!value) {  // Fortran writes 1.5D+02.
        std::string text = lowercase(field);
        std::ranges::replace(text, 'd', 'e');
        value = parse_number(text);
    }
    if (!value || std::isnan(*value)) refuse("{} is not a number", in_quotes(field));
    if (std::abs(*value) < largest_number) return *value;
    if (!may_be_infinite)
        refuse("{} is past the limit of {:g} for a coefficient", in_quotes(field), largest_number);
    return std::copysign(infinity, *value);
}

class Reader {
public:
    explicit Reader(bool is_fixed) : is_fixed_(is_fixed) {}

    Model read(std::string_view text) {
        while (!text.empty() && section_ != Section::end) {
            ++line_number;
            const std::string_view line = take_line(text);
            if (line.starts_with('*') || trim(line).empty()) continue;
            const bool is_indented = line[0] == ' ' || line[0] == '\t';
            has_blank_name_ = line.size() > name_field_end && trim(line.substr(4, name_field_end - 4)).empty();
            if (is_indented || !start_section(line)) read_fields(is_fixed_ ? fixed_fields(line) : words(line));
        }
        if (section_ != Section::end) refuse("the file ends without ENDATA; it may have been cut short");
        return finish();
    }

    std::size_t line_number = 0;
    std::vector<std::string> warnings;

private:
    static constexpr int objective = -1;
    static constexpr int unused = -2;  ///< A free row other than the objective.

    struct Row {
        char type;
        std::optional<double> right_hand_side;
        std::optional<double> range;
    };

    bool start_section(std::string_view line) {
        static const std::unordered_map<std::string, Section> sections{
            {"name", Section::none},     {"objsense", Section::sense},  {"objname", Section::objective_name},
            {"rows", Section::rows},     {"columns", Section::columns}, {"rhs", Section::right_hand_side},
            {"ranges", Section::ranges}, {"bounds", Section::bounds},   {"endata", Section::end}};
        const Fields fields = words(line);
        const auto found = sections.find(lowercase(fields[0]));
        // Free MPS lets data start in the first column, and a set is often named RHS.
        const bool takes_argument =
            found != sections.end() && found->second < Section::rows && section_ < Section::rows;
        if (found == sections.end() || (fields.size() > 1 && !takes_argument)) {
            if (section_ == Section::sense || section_ == Section::objective_name ||
                (fields.size() > 1 && section_ != Section::none && fields[0] != "QSECTION" &&
                 fields[0] != "QCMATRIX"))
                return false;
            refuse(
                "{} is not a section that nimby reads: NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES, BOUNDS, ENDATA",
                in_quotes(fields[0]));
        }
        section_ = found->second;
        set_name_.reset();
        if (section_ == Section::none) {
            model_.name = trim(line.substr(4));
        } else if (fields.size() > 1) {
            read_fields({fields[1]});
        }
        return true;
    }

    void read_fields(Fields fields) {
        // A dollar sign where a row's name would stand starts a comment.
        for (std::size_t k = 2; k < fields.size(); ++k) {
            if (fields[k].starts_with('$') && !rows_by_name_.contains(fields[k]) &&
                !columns_by_name_.contains(fields[k]))
                fields.resize(k);
        }
        if (fields.empty()) refuse("the line has text only outside the fields of the fixed format");
        switch (section_) {
            case Section::sense:
                model_.maximise = lowercase(fields[0]).starts_with("max");
                if (!model_.maximise && !lowercase(fields[0]).starts_with("min"))
                    refuse("OBJSENSE must be MIN or MAX");
                break;
            case Section::objective_name:
                if (!objective_name_.empty() && objective_name_ != fields[0])
                    refuse("OBJNAME must come once, and before ROWS");
                objective_name_ = fields[0];
                break;
            case Section::rows:
                read_row(fields);
                break;
            case Section::columns:
                if (has_blank_name_ && fields.size() % 2 == 0 && column_ >= 0)
                    fields.insert(fields.begin(), model_.column_names[column_]);
                read_column(fields);
                break;
            case Section::right_hand_side:
            case Section::ranges:
                read_row_values(fields);
                break;
            case Section::bounds:
                read_bound(fields);
                break;
            default:
                refuse("there is data before any section; is this an MPS file?");
        }
    }

    void read_row(const Fields& fields) {
        if (fields.size() != 2) refuse("a row needs a type and a name");
        const std::string type = lowercase(fields[0]);
        if (type != "n" && type != "e" && type != "l" && type != "g")
            refuse("the row type {} is not N, E, L or G", in_quotes(fields[0]));
        if (type == "n" && objective_name_.empty()) objective_name_ = fields[1];
        int index = fields[1] == objective_name_ ? objective : unused;
        if (type != "n") {
            index = static_cast<int>(rows_.size());
            rows_.push_back({type[0], {}, {}});
            model_.row_names.emplace_back(fields[1]);
        }
        if (index == unused)
            warn_once(fmt::format("only {} is the objective; the other rows of type N were left out",
                                  in_quotes(objective_name_)));
        if (!rows_by_name_.emplace(fields[1], index).second)
            refuse("the row {} is declared twice", in_quotes(fields[1]));
    }

    [[nodiscard]] int row_named(std::string_view name) const {
        const auto found = rows_by_name_.find(name);
        if (found == rows_by_name_.end()) refuse("the row {} is not declared under ROWS", in_quotes(name));
        return found->second;
    }

    void read_column(const Fields& fields) {
        if (fields.size() == 3 &&
            (fields[1] == "'MARKER'" || (fields[1] == "MARKER" && !parse_number(fields[2])))) {
            is_integer_ = fields[2].find("INTORG") != std::string_view::npos;
            if (!is_integer_ && fields[2].find("INTEND") == std::string_view::npos)
                refuse("a marker must be 'INTORG' or 'INTEND'");
            return;
        }
        if (fields.size() != 3 && fields.size() != 5)
            refuse("expected a column's name and one or two pairs of a row and a number");
        last_column_in_row_.resize(rows_.size() + 1, -1);
        if (column_ < 0 || model_.column_names[column_] != fields[0]) {
            const auto [found, is_new] = columns_by_name_.emplace(fields[0], model_.column_count());
            column_ = found->second;
            if (is_new) {
                model_.add_column({.is_integer = is_integer_}, std::string(fields[0]));
                by_column_.emplace_back();
            }
            for (const Entry& entry : by_column_[column_]) last_column_in_row_[entry.index + 1] = column_;
        }
        for (std::size_t k = 1; k < fields.size(); k += 2) {
            const int row = row_named(fields[k]);
            const double value = number_in(fields[k + 1], false);
            if (row == unused) continue;
            if (std::exchange(last_column_in_row_[row + 1], column_) == column_) {
                refuse("the column {} has two entries in the row {}", in_quotes(fields[0]), in_quotes(fields[k]));
            }
            by_column_[column_].push_back({row, value});
        }
    }

    void warn_once(const std::string& warning) {
        if (warnings.size() < 10 && std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
    }

    /// A file may hold several sets of right-hand sides, ranges or bounds. The first is the model's. A line
    /// without a name belongs to the set of the line before it.
    bool is_first_set(std::string_view name) {
        if (!set_name_) set_name_ = last_set_name_ = name;
        if (!name.empty()) last_set_name_ = name;
        if (*set_name_ != last_set_name_)
            warn_once(fmt::format("the set {} was left out, because a model takes only the first set of a section",
                                  in_quotes(last_set_name_)));
        return *set_name_ == last_set_name_;
    }

    void read_row_values(const Fields& fields) {
        if (fields.size() < 2 || fields.size() > 5)
            refuse("expected a set's name and one or two pairs of a row and a number");
        const bool is_used = is_first_set(fields.size() % 2 == 1 ? fields[0] : "");
        for (std::size_t k = fields.size() % 2; k < fields.size(); k += 2) {
            const int row = row_named(fields[k]);
            const double value = number_in(fields[k + 1], row != objective);
            if (!is_used || row == unused) continue;
            if (row == objective) {
                if (section_ == Section::right_hand_side) model_.offset = -value;
            } else if (std::exchange(section_ == Section::ranges ? rows_[row].range : rows_[row].right_hand_side,
                                     value)) {
                refuse("the row {} is given two values", in_quotes(fields[k]));
            }
        }
    }

    void read_bound(const Fields& fields) {
        const std::string type = lowercase(fields[0]);
        const bool needs_value = type == "up" || type == "lo" || type == "fx" || type == "ui" || type == "li";
        if (!needs_value && type != "fr" && type != "mi" && type != "pl" && type != "bv") {
            refuse("the bound type {} is not UP, LO, FX, FR, MI, PL, BV, LI or UI", in_quotes(fields[0]));
        }
        if (fields.size() < (needs_value ? 3U : 2U) || fields.size() > 4 ||
            (needs_value && !parse_number(fields.back()) && fields.size() == 3)) {
            refuse("expected a bound's type, a set's name, a column{}", needs_value ? " and a number" : "");
        }
        const bool has_set =
            fields.size() == 4 || (!needs_value && fields.size() == 3 && columns_by_name_.contains(fields[2]));
        const auto found = columns_by_name_.find(fields[has_set ? 2 : 1]);
        if (found == columns_by_name_.end())
            refuse("the column {} is not declared under COLUMNS", in_quotes(fields[has_set ? 2 : 1]));
        const double value = needs_value ? number_in(fields.back(), true) : 0;
        if (!is_first_set(has_set ? fields[1] : "")) return;
        Column& column = model_.columns[found->second];
        has_lower_bound_.resize(model_.columns.size());
        if (type == "up" || type == "ui") {
            if (value < 0 && !has_lower_bound_[found->second]) column.bounds.lower = -infinity;
            column.bounds.upper = value;
        } else if (type == "pl") {
            column.bounds.upper = infinity;
        } else {
            has_lower_bound_[found->second] = true;
            column.bounds.lower = type == "fr" || type == "mi" ? -infinity : value;
            if (type == "fx") column.bounds.upper = value;
            if (type == "fr" || type == "bv") column.bounds.upper = type == "bv" ? 1 : infinity;
        }
        column.is_integer = column.is_integer || type == "bv" || type == "li" || type == "ui";
    }

    Model finish() {
        if (!objective_name_.empty() &&
            (!rows_by_name_.contains(objective_name_) || row_named(objective_name_) != objective))
            refuse("OBJNAME is {}, but there is no such row of type N", in_quotes(objective_name_));
        SparseMatrix matrix;
        for (int j = 0; j < model_.column_count(); ++j) {
            for (const auto& [row, value] : by_column_[j]) {
                if (row == objective) model_.columns[j].cost = value;
                if (row != objective && value != 0) matrix.add(row, value);
            }
            matrix.end_line();
        }
        matrix.transpose_into(model_.matrix, static_cast<int>(rows_.size()));
        for (const auto& [type, right_hand_side, range] : rows_) {
            const double side = right_hand_side.value_or(0);
            const double width = std::abs(range.value_or(type == 'e' ? 0 : infinity));
            const bool reaches_down = type == 'l' || (type == 'e' && range.value_or(0) < 0);
            if (width == infinity) {
                model_.rows.push_back(reaches_down ? Range::at_most(side) : Range::at_least(side));
            } else {
                model_.rows.push_back(reaches_down ? Range{side - width, side} : Range{side, side + width});
            }
        }
        return std::move(model_);
    }

    bool is_fixed_;
    Section section_ = Section::none;
    Model model_;
    std::vector<Row> rows_;
    std::vector<std::vector<Entry>> by_column_;
    std::unordered_map<std::string_view, int> rows_by_name_;
    std::unordered_map<std::string_view, int> columns_by_name_;
    std::vector<int> last_column_in_row_;  ///< The objective's is first.
    std::vector<bool> has_lower_bound_;
    std::string_view objective_name_;
    std::optional<std::string_view> set_name_;
    std::string_view last_set_name_;
    bool has_blank_name_ = false;
    int column_ = -1;
    bool is_integer_ = false;
};

}  // namespace

Model read_mps(std::string_view text) {
    std::vector<std::string> ignored;
    return read_mps(text, ignored);
}

Model read_mps(std::string_view text, std::vector<std::string>& warnings) {
    // Splitting at spaces reads both formats, unless names hold spaces. The error is that of the reading that got
    // farther.
    std::size_t line = 0;
    std::string cause = "the file is empty";
    for (const bool is_fixed : {false, true}) {
        Reader reader(is_fixed);
        try {
            Model model = reader.read(text);
            warnings.insert(warnings.end(), reader.warnings.begin(), reader.warnings.end());
            return model;
        } catch (const InputError& error) {
            if (reader.line_number <= line) continue;
            line = reader.line_number;
            cause = error.what();
        }
    }
    refuse("line {}: {}", std::max<std::size_t>(line, 1), cause);
}

}  // namespace nimby::lp
