#include "nimby/algorithms/frontier/representatives.hpp"

namespace nimby {
namespace {

/// A site at an open end of a segment is dominated, so a representative keeps this share of the segment from it.
constexpr double open_margin = 1e-9;
/// The search by halving for the least coverage error ends at this precision.
constexpr double precision = 1e-12;
constexpr int most_halvings = 100;

/// The frontier as one path. Place k + s is the share s of the way along segment k.
class Path {
public:
    struct Place {
        std::size_t segment = 0;
        double share = 0;
    };

    explicit Path(const Segments& segments) : segments_(&segments) {
        const Outcome ideal = ideal_of(segments);
        const Outcome nadir = nadir_of(segments);
        unit_ = {ideal.least > nadir.least ? ideal.least - nadir.least : 1,
                 nadir.total > ideal.total ? nadir.total - ideal.total : 1};
    }

    [[nodiscard]] RatedSite at(const Place& place) const {
        return (*segments_)[place.segment].at_share(place.share);
    }

    /// How far the second outcome lies beyond the first.
    [[nodiscard]] double lead(const Outcome& from, const Outcome& to) const {
        return std::max((to.least - from.least) / unit_.least, (to.total - from.total) / unit_.total);
    }

    /// The last place that is at most `reach` beyond this one.
    [[nodiscard]] Place last_within(const Place& start, double reach) const {
        const RatedSite from = at(start);
        const auto beyond = std::partition_point(
            segments_->begin() + static_cast<std::ptrdiff_t>(start.segment) + 1, segments_->end(),
            [&](const FrontierSegment& segment) { return lead(from, segment.from) <= reach; });
        const FrontierSegment& last = *std::prev(beyond);
        double share = 1;
        if (last.to.least > last.from.least)
            share = std::min(
                share, (from.least + reach * unit_.least - last.from.least) / (last.to.least - last.from.least));
        if (last.to.total > last.from.total)
            share = std::min(
                share, (from.total + reach * unit_.total - last.from.total) / (last.to.total - last.from.total));
        return {static_cast<std::size_t>(beyond - segments_->begin()) - 1, std::max(share, 0.0)};
    }

    /// The nearest place to it that is not dominated, preferably an earlier one.
    [[nodiscard]] Place closed(Place place) const {
        const FrontierSegment& segment = (*segments_)[place.segment];
        place.share =
            std::clamp(place.share, segment.from_open ? open_margin : 0, segment.to_open ? 1 - open_margin : 1);
        return place;
    }

    /// The fewest sites that cover all within the error, or more than `most` if that many do not.
    [[nodiscard]] std::vector<Place> cover(double error, std::size_t most) const {
        std::vector<Place> chosen;
        for (Place next; next.segment < segments_->size() && chosen.size() <= most;) {
            chosen.push_back(last_within(next, error));
            next = last_within(chosen.back(), error);
            if (next.share == 1) next = {next.segment + 1, 0};
        }
        return chosen;
    }

    /// Among the places from one site to the next, the one that is farthest from both, and that distance. At the
    /// frontier's two ends one of the sites is missing.
    [[nodiscard]] std::pair<Place, double> worst_between(const Place* before, const Place* after) const {
        std::pair<Place, double> worst{{}, 0};
        const auto behind = [&](const Place& place) {
            return before == nullptr ? infinity : lead(at(*before), at(place));
        };
        const auto ahead = [&](const Place& place) {
            return after == nullptr ? infinity : lead(at(place), at(*after));
        };
        for (std::size_t k = before == nullptr ? 0 : before->segment;
             k <= (after == nullptr ? segments_->size() - 1 : after->segment); ++k) {
            Place low{k, 0};
            Place high{k, 1};
            for (int step = 0; step < most_halvings / 2 && behind(low) < ahead(low) && behind(high) > ahead(high);
                 ++step) {
                const Place middle{k, (low.share + high.share) / 2};
                (behind(middle) < ahead(middle) ? low : high) = middle;
            }
            for (const Place& place : {low, high}) {
                if (const double away = std::min(behind(place), ahead(place)); away > worst.second)
                    worst = {place, away};
            }
        }
        return worst;
    }

private:
    const Segments* segments_;
    Outcome unit_;
};

}  // namespace

Representation representatives_of(const Segments& segments, std::size_t count) {
    if (segments.empty() || count == 0) return {};
    const Path path(segments);
    double low = 0;
    double high = path.cover(0, count).size() <= count ? 0 : 1 + precision;
    for (int step = 0; step < most_halvings && high - low > precision * high; ++step) {
        const double middle = (low + high) / 2;
        (path.cover(middle, count).size() <= count ? high : low) = middle;
    }
    std::vector<Path::Place> chosen = path.cover(high, count);
    for (Path::Place& place : chosen) place = path.closed(place);

    const auto worst_before = [&](std::size_t k) {
        return path.worst_between(k == 0 ? nullptr : &chosen[k - 1], k == chosen.size() ? nullptr : &chosen[k]);
    };
    std::vector<std::pair<Path::Place, double>> gaps;
    for (std::size_t k = 0; k <= chosen.size(); ++k) gaps.push_back(worst_before(k));
    for (;;) {
        const auto widest = std::ranges::max_element(gaps, {}, [](const auto& gap) { return gap.second; });
        if (chosen.size() >= count || widest->second <= 2 * open_margin) {
            Representation found{{}, widest->second};
            for (const Path::Place& place : chosen) found.sites.push_back(path.at(place));
            return found;
        }
        const auto k = static_cast<std::size_t>(widest - gaps.begin());
        chosen.insert(chosen.begin() + static_cast<std::ptrdiff_t>(k), path.closed(widest->first));
        *widest = worst_before(k + 1);
        gaps.insert(widest, worst_before(k));
    }
}

}  // namespace nimby
