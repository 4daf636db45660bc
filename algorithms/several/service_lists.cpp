#include "nimby/algorithms/several/service_lists.hpp"

namespace nimby::several {

ServiceLists::ServiceLists(std::size_t towns, std::size_t places, const Costs& costs, std::span<const double> caps,
                           WorkCounter& effort)
    : places_(places) {
    const std::size_t longest = std::max<std::size_t>(most_entries / std::max<std::size_t>(towns, 1), 2);
    const auto is_cheaper = [](const Entry& a, const Entry& b) {
        return a.cost < b.cost || (a.cost == b.cost && a.place < b.place);
    };
    if (caps.empty()) entries_.reserve(towns * std::min(places, longest));
    std::vector<double> row(places);
    std::vector<Entry> list;
    for (std::size_t town = 0; town < towns && !effort.is_over(); ++town) {
        costs(town, row);
        double cap = caps.empty() ? infinity : caps[town];
        list.clear();
        for (Vertex place = 0; place < places; ++place) {
            if (row[place] < cap) list.push_back({row[place], place});
        }
        if (list.size() > longest) {
            std::ranges::nth_element(list, list.begin() + static_cast<std::ptrdiff_t>(longest), is_cheaper);
            cap = list[longest].cost;
            list.resize(longest);
        }
        std::ranges::sort(list, is_cheaper);
        entries_.insert(entries_.end(), list.begin(), list.end());
        starts_.push_back(entries_.size());
        caps_.push_back(cap);
        effort.spend(static_cast<double>(10 * places + 50 * list.size()));
    }
}

ServiceLists ServiceLists::narrowed(const VertexSet& closed, const VertexSet& open) const {
    ServiceLists fewer;
    fewer.places_ = places_;
    fewer.caps_ = caps_;
    for (std::size_t town = 0; town < towns(); ++town) {
        for (const Entry& entry : of(town)) {
            if (!closed.has(entry.place)) fewer.entries_.push_back(entry);
            if (!open.has(entry.place)) continue;
            fewer.caps_[town] = entry.cost;
            break;
        }
        fewer.starts_.push_back(fewer.entries_.size());
    }
    return fewer;
}

}  // namespace nimby::several
