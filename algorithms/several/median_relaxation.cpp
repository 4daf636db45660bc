#include "nimby/algorithms/several/median_relaxation.hpp"

#include <numeric>

#include "nimby/lib/model/objective.hpp"

namespace nimby::several {
namespace {

/// The step is this share of the one that would reach the cutoff if the bound were linear. It grows after a gain,
/// and shrinks after so many steps without one.
constexpr double first_step_share = 0.3;
constexpr double least_step_share = 1e-4;
constexpr double step_growth = 1.1;
constexpr double step_decline = 0.6;
constexpr int patience = 8;
/// The weight of the latest subgradient in the direction.
constexpr double memory_share = 0.12;
constexpr int steps_between_judgements = 8;
/// The ascent ends once this many steps have closed less than this share of the gap.
constexpr int steps_of_a_stretch = 60;
constexpr double least_progress = 0.02;

}  // namespace

struct MedianRelaxation::Trial {
    std::vector<double> prices;
    std::vector<double> worth;
    std::vector<double> subgradient;
    Vertices free;
    Vertices chosen;
    double last_chosen = 0;
    double first_unchosen = 0;
    double work = 0;
};

double MedianRelaxation::evaluate(const Question& question, Trial& trial) const {
    const ServiceLists& lists = question.lists;
    auto& [prices, worth, subgradient, free, chosen, last_chosen, first_unchosen, work] = trial;
    worth.assign(lists.places(), 0);
    CompensatedSum bound;
    const auto for_each_cheaper = [&](std::size_t town, const auto& visit) {
        const double price = trial.prices[town];
        for (const auto& [cost, place] : lists.of(town)) {
            if (cost >= price) break;
            visit(place, cost - price);
        }
    };
    std::size_t entries = 0;
    for (std::size_t town = 0; town < lists.towns(); ++town) {
        bound.add(prices[town]);
        for_each_cheaper(town, [&](Vertex place, double gain) {
            trial.worth[place] += gain;
            ++entries;
        });
    }
    for (std::size_t k = 0; k < cliques_.size(); ++k) {
        bound.add(-prices[lists.towns() + k]);
        for (const Vertex place : *cliques_[k]) worth[place] += prices[lists.towns() + k];
        entries += cliques_[k]->size();
    }
    chosen = question.open.members();
    const std::size_t wanted = question.count - chosen.size();
    std::partial_sort(
        free.begin(), free.begin() + static_cast<std::ptrdiff_t>(std::min(wanted + 1, free.size())), free.end(),
        [&](Vertex a, Vertex b) { return std::pair(trial.worth[a], a) < std::pair(trial.worth[b], b); });
    chosen.insert(chosen.end(), free.begin(), free.begin() + static_cast<std::ptrdiff_t>(wanted));
    last_chosen = wanted == 0 ? -infinity : worth[free[wanted - 1]];
    first_unchosen = wanted == free.size() ? infinity : worth[free[wanted]];

    std::vector<std::uint8_t> is_chosen(lists.places());
    for (const Vertex place : chosen) {
        is_chosen[place] = 1;
        bound.add(worth[place]);
    }
    subgradient.resize(prices.size());
    for (std::size_t town = 0; town < lists.towns(); ++town) {
        int served = 0;
        for_each_cheaper(town, [&](Vertex place, double /*gain*/) { served += is_chosen[place]; });
        subgradient[town] = 1 - served;
    }
    for (std::size_t k = 0; k < cliques_.size(); ++k)
        subgradient[lists.towns() + k] =
            static_cast<double>(std::ranges::count_if(*cliques_[k], [&](Vertex v) { return is_chosen[v] != 0; })) -
            1;
    work = static_cast<double>(2 * entries + 20 * lists.towns() + 3 * lists.places());
    return bound.value();
}

double MedianRelaxation::raise(const Question& question, int most_steps, WorkCounter& effort) {
    const ServiceLists& lists = question.lists;
    const std::size_t towns = lists.towns();
    const double clique_weight = std::accumulate(question.weights.begin(), question.weights.end(), 0.0) /
                                 static_cast<double>(question.count);
    const auto weight_of = [&](std::size_t k) { return k < towns ? question.weights[k] : clique_weight; };
    const auto allowed = [&](std::size_t k, double price) {
        return k < towns ? std::min(price, lists.cap(k)) : std::max(price, 0.0);
    };
    Trial trial{prices_};
    for (std::size_t k = 0; k < towns; ++k) trial.prices[k] = allowed(k, prices_[k]);
    for (Vertex place = 0; place < lists.places(); ++place) {
        if (!question.closed.has(place) && !question.open.has(place)) trial.free.push_back(place);
    }
    shares_.assign(lists.places(), 0);
    std::vector<double> direction;
    double best = -infinity;
    double at_last_stretch = -infinity;
    double step_share = first_step_share;
    for (int step = 0, failures = 0;; ++step) {
        const double bound = evaluate(question, trial);
        const bool has_gained = bound > best;
        if (has_gained) {
            std::tie(best, prices_, worth_, chosen_) = std::tie(bound, trial.prices, trial.worth, trial.chosen);
            std::tie(last_chosen_, first_unchosen_) = std::tie(trial.last_chosen, trial.first_unchosen);
        }
        const double memory = std::max(memory_share, 1.0 / (step + 1));
        direction.resize(prices_.size());
        for (std::size_t k = 0; k < direction.size(); ++k)
            direction[k] += memory * (trial.subgradient[k] - direction[k]);
        for (double& share : shares_) share *= 1 - memory;
        for (const Vertex place : trial.chosen) shares_[place] += memory;
        if (step % steps_between_judgements == 0 && question.judge) {
            for (Vertices& clique : question.judge(trial.chosen)) {
                if (std::ranges::none_of(cliques_, [&](const auto& known) { return *known == clique; }))
                    cliques_.push_back(std::make_shared<const Vertices>(std::move(clique)));
            }
            for (auto* figures : {&prices_, &trial.prices, &direction}) figures->resize(towns + cliques_.size());
        }
        failures = has_gained ? 0 : failures + 1;
        if (has_gained) step_share = std::min(step_share * step_growth, 2.0);
        if (failures > 0 && failures % patience == 0) step_share *= step_decline;
        const bool has_stalled = step % steps_of_a_stretch == 0 && best - std::exchange(at_last_stretch, best) <
                                                                       least_progress * (question.cutoff - best);
        if (best >= question.cutoff || step == most_steps || step_share < least_step_share || has_stalled ||
            !effort.spend(trial.work))
            return best;
        double squares = 0;
        for (std::size_t k = 0; k < direction.size(); ++k) {
            const bool is_blocked =
                k < towns ? direction[k] > 0 && prices_[k] >= lists.cap(k) : direction[k] < 0 && prices_[k] == 0;
            squares += is_blocked ? 0 : weight_of(k) * direction[k] * direction[k];
        }
        const double length = squares > 0 ? step_share * (question.cutoff - best) / squares : 0;
        for (std::size_t k = 0; k < direction.size(); ++k)
            trial.prices[k] = allowed(k, prices_[k] + length * weight_of(k) * direction[k]);
    }
}

}  // namespace nimby::several
