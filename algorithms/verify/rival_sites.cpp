#include "nimby/algorithms/verify/rival_sites.hpp"

#include <numeric>

#include <boost/dynamic_bitset.hpp>

#include "nimby/algorithms/verify/layer_cover.hpp"
#include "nimby/algorithms/verify/plain_criteria.hpp"
#include "nimby/lib/model/siting.hpp"

namespace nimby::verification {
namespace {

using Set = boost::dynamic_bitset<>;

constexpr std::size_t most_boxes = 6000;
constexpr std::size_t most_costs = 20'000'000;
/// A scan of the problem takes this many steps for each vertex.
constexpr double steps_per_vertex = 100;
constexpr double steps_between_looks = 1e6;

struct Budget {
    double steps;
    const RunControl& control;
    double since_last_look = 0;

    bool take(double more) {
        steps -= more;
        since_last_look += more;
        if (since_last_look > steps_between_looks) {
            since_last_look = 0;
            if (control.should_stop()) steps = -1;
        }
        return steps >= 0;
    }
};

/// With two thresholds for each separation, a search in the region always ends.
struct Spacing {
    Gauge norm;
    double spread;  ///< Sites must be farther apart than this.
    double spread_margin;
    double apart;
    double allowance;

    [[nodiscard]] bool suits(Point a, Point b) const {
        return (spread < 0 || plain_distance(norm, a, b) > spread) &&
               plain_distance(Gauge(), a, b) >= apart - allowance / 2;
    }
    [[nodiscard]] bool may_suit(const Box& a, const Box& b) const {
        const Point span{std::max(a.high.x - b.low.x, b.high.x - a.low.x),
                         std::max(a.high.y - b.low.y, b.high.y - a.low.y)};
        return (spread < 0 || plain_distance(norm, span, {}) > spread + spread_margin) &&
               plain_distance(Gauge(), span, {}) >= apart - allowance / (spread_margin > 0 ? 4 : 2);
    }
};

struct Part {
    Box box;
    Point site;
    std::vector<Point> candidates;
};

class BoxSearch {
public:
    /// `part_in` gives what is left of a part in one half of its box.
    using Halving = std::function<std::optional<Part>(const Part&, const Box&)>;

    BoxSearch(const Spacing& spacing, std::size_t count, Halving part_in, Budget& budget)
        : spacing_(spacing), count_(count), part_in_(std::move(part_in)), budget_(&budget) {}

    /// Nothing if the budget ran out.
    std::optional<std::vector<Point>> run(const Part& whole) {
        add(whole, whole.box);
        while (budget_->steps >= 0) {
            std::vector<std::size_t> chosen;
            if (!extend(without_dominated(), chosen))
                return budget_->steps >= 0 ? std::optional(std::vector<Point>()) : std::nullopt;
            std::vector<Point> sites;
            std::vector<std::size_t> at_fault;
            for (const std::size_t a : chosen) {
                sites.push_back(parts_[a].site);
                for (const std::size_t b : chosen) {
                    if (a < b && !spacing_.suits(parts_[a].site, parts_[b].site))
                        at_fault.push_back(parts_[a].box.longer_side() > parts_[b].box.longer_side() ? a : b);
                }
            }
            if (at_fault.empty()) return sites;
            for (const std::size_t k : at_fault) {
                if (!is_present_[k]) continue;
                is_present_[k] = false;
                halve(Part(parts_[k]));
            }
        }
        return std::nullopt;
    }

private:
    void halve(const Part& part) {
        const int axis = part.box.longer_axis();
        const double middle = part.box.centre()[axis];
        if (!(middle < part.box.high[axis])) budget_->steps = -1;
        auto halves = part.box.split(axis, middle);
        if (!part.candidates.empty()) halves[1].low[axis] = std::nextafter(middle, infinity);
        for (const Box& half : halves) add(part, half);
    }

    void add(const Part& parent, const Box& box) {
        if (parts_.size() == most_boxes) budget_->steps = -1;
        const std::optional<Part> part =
            budget_->take(20 * static_cast<double>(parts_.size())) ? part_in_(parent, box) : std::nullopt;
        if (!part) return;
        if (part->candidates.size() != 1 && spacing_.may_suit(part->box, part->box)) return halve(*part);
        Set partners(parts_.size() + 1);
        for (std::size_t k = 0; k < parts_.size(); ++k) {
            partners[k] = is_present_[k] && spacing_.may_suit(part->box, parts_[k].box);
            partners_[k].push_back(partners[k]);
        }
        parts_.push_back(*part);
        partners_.push_back(std::move(partners));
        is_present_.push_back(true);
    }

    /// A box can be spared if another, which is no partner of it, has all its partners.
    Set without_dominated() {
        Set left = is_present_;
        Set own;
        for (std::size_t a = left.find_first(); a != Set::npos; a = left.find_next(a)) {
            (own = partners_[a]) &= left;
            const Set rivals = left - own;
            for (std::size_t b = rivals.find_first(); b != Set::npos && left[a]; b = rivals.find_next(b)) {
                left[a] = b == a || !own.is_subset_of(partners_[b]);
                budget_->take(10);
            }
        }
        return left;
    }

    /// The boxes fall into classes within which there are no partners, so a choice has at most one of each.
    bool extend(Set open, std::vector<std::size_t>& chosen) {
        if (chosen.size() == count_) return true;
        Set rest = open;
        for (std::size_t classes = chosen.size() + 1; classes < count_; ++classes) {
            Set fitting = rest;
            for (std::size_t k = fitting.find_first(); k != Set::npos; k = fitting.find_next(k)) {
                rest[k] = false;
                fitting -= partners_[k];
                budget_->take(10 + static_cast<double>(fitting.num_blocks()));
            }
        }
        open -= rest;
        for (std::size_t k = rest.find_first(); k != Set::npos && budget_->take(200); k = rest.find_next(k)) {
            chosen.push_back(k);
            if (extend(open & partners_[k], chosen)) return true;
            chosen.pop_back();
            open[k] = true;
        }
        return false;
    }

    Spacing spacing_;
    std::size_t count_;
    Halving part_in_;
    Budget* budget_;
    std::vector<Part> parts_;
    std::vector<Set> partners_;
    Set is_present_;
};

/// Each town is served at best by the cheapest of the chosen candidates and of all that come later in the list.
class Enumeration {
public:
    Enumeration(const Problem& problem, std::span<const Point> candidates, const Spacing& spacing, double cost,
                Budget& budget)
        : candidates_(candidates),
          spacing_(spacing),
          count_(problem.siting().count),
          cost_(cost),
          budget_(&budget) {
        const Instance& instance = problem.instance();
        const Gauge gauge = problem.service_gauge();
        for (const Point site : candidates) {
            costs_.emplace_back();
            for (std::size_t i = 0; i < instance.size(); ++i)
                costs_.back().push_back(instance.service_weight(i) *
                                        plain_distance(gauge, site, instance.location(i)));
        }
        least_from_ = costs_;
        for (std::size_t j = candidates.size(); j-- > 1;)
            least_from_[j - 1] = lesser(costs_[j - 1], least_from_[j]);
        extend(0, std::vector(instance.size(), infinity));
    }

    std::vector<Point> chosen;

private:
    static std::vector<double> lesser(std::vector<double> a, const std::vector<double>& b) {
        for (std::size_t i = 0; i < a.size(); ++i) a[i] = std::min(a[i], b[i]);
        return a;
    }

    bool extend(std::size_t first, const std::vector<double>& served) {
        const auto is_cheap = [&](const std::vector<double>& costs) {
            return std::accumulate(costs.begin(), costs.end(), 0.0) < cost_;
        };
        if (chosen.size() == count_) return is_cheap(served);
        for (std::size_t j = first; j + count_ - chosen.size() <= candidates_.size(); ++j) {
            if (!budget_->take(100 + 4 * static_cast<double>(served.size())) ||
                !is_cheap(lesser(served, least_from_[j])))
                break;
            if (!std::ranges::all_of(chosen, [&](Point other) { return spacing_.suits(other, candidates_[j]); }))
                continue;
            chosen.push_back(candidates_[j]);
            if (extend(j + 1, lesser(served, costs_[j]))) return true;
            chosen.pop_back();
        }
        return false;
    }

    std::span<const Point> candidates_;
    Spacing spacing_;
    std::size_t count_;
    double cost_;
    Budget* budget_;
    std::vector<std::vector<double>> costs_;
    std::vector<std::vector<double>> least_from_;
};

double scan_steps(const Problem& problem) {
    std::size_t vertices = problem.instance().size() + problem.region().pieces().size() + 100;
    for (const Layer& layer : problem.layers())
        vertices += &layer == candidate_layer(problem) ? 0 : layer.features().vertices.size();
    return steps_per_vertex * static_cast<double>(vertices);
}

/// Whether a candidate is feasible is asked only once a choice has it.
std::optional<std::vector<Point>> among_candidates(const Problem& problem, double clearance,
                                                   const Spacing& spacing, double cost, Budget& budget) {
    std::vector<Point> candidates = distinct_candidates(problem);
    if (clearance >= 0) {
        const Problem layered = problem.with_points_as_layer();
        const PlainCriterion least(layered, criterion_of(Objective::maximin));
        std::erase_if(candidates, [&](Point site) {
            return budget.take(scan_steps(problem) / 4) && least.at(widened(site)) <= clearance;
        });
    }
    const auto part_in = [](const Part& parent, const Box& box) {
        Part part;
        std::ranges::copy_if(parent.candidates, std::back_inserter(part.candidates),
                             [&](Point site) { return box.contains(site); });
        if (part.candidates.empty()) return std::optional<Part>();
        return std::optional(Part{bounding_box(part.candidates), part.candidates[0], part.candidates});
    };
    if (cost < infinity && candidates.size() * problem.instance().size() > most_costs) return std::nullopt;
    for (bool has_sifted = false; budget.steps >= 0; has_sifted = true) {
        const auto found = cost < infinity ? Enumeration(problem, candidates, spacing, cost, budget).chosen
                                           : BoxSearch(spacing, problem.siting().count, part_in, budget)
                                                 .run({bounding_box(candidates), {}, candidates});
        const auto is_infeasible = [&](Point site) {
            return budget.take(4 * scan_steps(problem)) &&
                   check_one_site(problem, site, budget.control).finding != Verdict::Finding::verified;
        };
        const bool holds = found && (has_sifted || std::ranges::none_of(*found, is_infeasible));
        if (holds && budget.steps >= 0) return found;
        std::erase_if(candidates, is_infeasible);
    }
    return std::nullopt;
}

}  // namespace

double plain_distance(const Gauge& gauge, Point a, Point b) {
    const double across = std::abs(a.x - b.x);
    const double up = std::abs(a.y - b.y);
    const double p = gauge.exponent();
    if (p == 2) return std::sqrt(across * across + up * up);
    if (p == 1 || across == 0 || up == 0) return across + up;
    const double longer = std::max(across, up);
    return p == infinity ? longer
                         : longer * std::pow(std::pow(across / longer, p) + std::pow(up / longer, p), 1 / p);
}

Verdict check_one_site(const Problem& problem, Point site, const RunControl& control) {
    return verify(problem.with_siting(std::nullopt), Goal{.is_mix = true}, {site, 0}, infinity, control);
}

Rivals find_rivals(const Problem& problem, const Goal& goal, double level, double floor, double tolerance,
                   double steps, const RunControl& control) {
    Budget budget{steps, control};
    const bool is_discrete = problem.has(Trait::candidates);
    double clearance = std::max(floor, goal.objective() == Objective::maximin ? level : -infinity);
    const double cost = goal.objective() == Objective::minsum ? level : infinity;
    const double spread = is_dispersion(goal) ? level : -1;
    const Spacing spacing{problem.gauge(), spread,
                          is_discrete ? 0 : tolerance * std::max(spread, 0.0) + problem.rounding(),
                          problem.siting().apart, problem.apart_allowance()};
    std::optional<std::vector<Point>> found;
    if (is_discrete) {
        found = among_candidates(problem, clearance, spacing, cost, budget);
    } else {
        for (const Limit& limit : problem.limits()) clearance = std::max(clearance, limit.level);
        const auto is_on_raster = [](const Limit& limit) { return limit.criterion.raster != nullptr; };
        if (cost < infinity || std::ranges::any_of(problem.limits(), is_on_raster) ||
            (clearance >= 0 && !problem.gauge().is_classic()))
            return {.steps_left = steps, .is_attempted = false};
        const Problem layered = problem.with_points_as_layer();
        const auto part_in = [&](const Part& parent, const Box& box) {
            if (box.contains(parent.site)) return std::optional(Part{box, parent.site});
            const LayerCover cover = find_uncovered(layered, box, clearance, tolerance, control);
            budget.take(scan_steps(problem) + 2000 * static_cast<double>(cover.cells));
            return cover.uncovered ? std::optional(Part{box, *cover.uncovered}) : std::nullopt;
        };
        const Part whole{problem.region().bounds(), {NAN, NAN}};
        if (spread < 0 && spacing.apart == 0) {
            const std::optional<Part> any = part_in(whole, whole.box);
            found = any ? std::vector(problem.siting().count, any->site) : std::vector<Point>();
        } else {
            found = BoxSearch(spacing, problem.siting().count, part_in, budget).run(whole);
        }
    }
    if (control.stopped()) found.reset();
    return {found.value_or(std::vector<Point>()), found && found->empty(), budget.steps};
}

}  // namespace nimby::verification
