#pragma once

#include <algorithm>
#include <deque>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {

/// Things with a `name`, in the order they were added. References to them stay valid as more are added.
template <class Entry>
class Catalog {
public:
    /// `kind` is the word for one entry in messages, such as "method".
    explicit Catalog(std::string kind) : kind_(std::move(kind)) {}

    void add(Entry entry) {
        if (contains(entry.name)) refuse("there is already a {} named {}", kind_, in_quotes(entry.name));
        entries_.push_back(std::move(entry));
    }

    [[nodiscard]] bool contains(std::string_view name) const {
        return std::ranges::find(entries_, name, &Entry::name) != entries_.end();
    }

    /// Throws an InputError that suggests the nearest name if there is no such entry.
    [[nodiscard]] const Entry& at(std::string_view name) const {
        const auto found = std::ranges::find(entries_, name, &Entry::name);
        if (found == entries_.end()) throw InputError(unknown_name(kind_, name, names()));
        return *found;
    }

    [[nodiscard]] std::vector<std::string> names() const {
        std::vector<std::string> all;
        all.reserve(entries_.size());
        for (const Entry& entry : entries_) all.push_back(entry.name);
        return all;
    }

    [[nodiscard]] auto begin() const { return entries_.begin(); }
    [[nodiscard]] auto end() const { return entries_.end(); }

private:
    std::string kind_;
    std::deque<Entry> entries_;
};

}  // namespace nimby
