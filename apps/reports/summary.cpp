#include "nimby/apps/reports/summary.hpp"

#include "nimby/apps/reports/wording.hpp"
#include "nimby/lib/model/network.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/support/version.hpp"
#include "nimby/lib/text/markup.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::reports {
namespace {

using Sentences = std::vector<std::string>;

/// Any less is stated as "at most 0.01%", which is 10 cm in a kilometre.
constexpr double least_stated_distortion = 1e-4;

std::string many(std::size_t count, std::string_view noun) {
    std::string digits = std::to_string(count);
    for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
    return fmt::format("{} {}{}", digits, noun, count == 1 ? "" : "s");
}

std::string html_of(const std::string& text) {
    return escape_xml(without_input(text));
}

std::string section_html(std::string_view id, std::string_view title, const Sentences& sentences,
                         std::string_view more = {}) {
    if (sentences.empty() && more.empty()) return {};
    std::string items;
    for (const std::string& sentence : sentences) items += "<li>" + html_of(sentence) + "</li>\n";
    return fmt::format("<section id=\"{}\">\n<h2>{}</h2>\n{}{}</section>\n", id, title,
                       items.empty() ? "" : "<ul>\n" + items + "</ul>\n", more);
}

std::string layer_sentence(const Problem& problem, const Layer& layer) {
    const bool is_network = problem.network() != nullptr && &layer == &problem.layers()[network_layer_of(problem)];
    const bool is_demand = layer.role() == Layer::Role::demand;
    const char* role = is_network                                         ? "The site lies on this layer."
                       : &layer == candidate_layer(problem) && !is_demand ? "The sites are chosen among them."
                       : is_demand && problem.siting().count > 1
                           ? "Each is served by its nearest site, and distances are measured to them."
                       : is_demand ? "The site serves them, and its distance is measured to them."
                       : layer.role() == Layer::Role::avoid ? "Distances are measured to this layer."
                                                            : "Only the rules refer to it.";
    return fmt::format("{} has {}. {}{}",
                       layer.name() == "input" ? "The input" : "The layer " + in_quotes(layer.name()),
                       many(layer.size(), is_demand && layer.features().are_points() ? "town" : "feature"), role,
                       layer.positions().empty() ? ""
                                                 : " The rest of its file is not used, because of the layer's "
                                                   "condition or because it is too far away to matter.");
}

/// The criteria that the page names, beyond the nearest town and the mean haul.
std::vector<Criterion> unusual_criteria(const Scene& scene) {
    std::vector<Criterion> criteria = scene.problem().with_limited(scene.account.criteria);
    for (const Criterion& criterion : scene.frontier ? scene.problem().pair() : std::vector<Criterion>()) {
        if (std::ranges::count(criteria, criterion.name, &Criterion::name) == 0) criteria.push_back(criterion);
    }
    std::erase_if(criteria, [](const Criterion& criterion) {
        return criterion.name == "maximin" || criterion.name == "minsum";
    });
    return criteria;
}

std::string criterion_sentence(const Problem& problem, const Criterion& criterion) {
    std::string sentence = fmt::format("{}: {} {} is better.", criterion.name, criterion.summary,
                                       criterion.sign() > 0 ? "More" : "Less");
    if (!criterion.decays) return sentence;
    const DecayCurve decay = problem.decay();
    return sentence +
           fmt::format(" At the distance d it falls as {} The rate is {}.", decay.law().summary, decay.rate());
}

std::string distance_sentence(const Problem& problem) {
    if (problem.measures_all_along())
        return problem.network()->costs().empty() ? "Distances are measured along the network."
                                                  : "Distances are the costs of travel along the network.";
    const std::string metric = metric_name_of(problem);
    const std::string way = problem.globe() != nullptr ? "by the shortest way over the Earth"
                            : metric == "l2"           ? "in a straight line"
                            : metric == "l1"           ? "as on a street grid: east to west plus north to south"
                                                       : "in the metric " + metric;
    const auto& service = problem.measures().service;
    return fmt::format("Distances are measured {}{}.", way,
                       service                        ? ", and hauls in the metric " + service->name()
                       : problem.network() != nullptr ? ", and hauls along the network"
                                                      : "");
}

Sentences data_sentences(const Scene& scene) {
    const Problem problem = scene.problem();
    const Instance& instance = scene.instance;
    const Geography* map = instance.geography();
    Sentences sentences;
    if (!scene.account.sources.empty())
        sentences.push_back(fmt::format("{} read: {}.",
                                        scene.account.sources.size() == 1 ? "This file was" : "These files were",
                                        join(scene.account.sources)));
    if (instance.size() > 0 && std::ranges::count(problem.layers(), Layer::Role::demand, &Layer::role) == 0)
        sentences.push_back(instance.size() == 1 ? "There is one town."
                                                 : fmt::format("There are {}.", many(instance.size(), "town")));
    for (const Layer& layer : problem.layers()) sentences.push_back(layer_sentence(problem, layer));
    if (const MeanHaul haul(problem); haul.exists() && !scene.marks.empty())
        sentences.push_back(
            instance.table().service_weight.empty()
                ? "The mean haul is the mean distance from a town to its site, with every town counting once."
                : fmt::format(
                      "The mean haul is the mean distance from a town to its site, with each town counting by its "
                      "service weight. Those sum to {}. If they are populations, it is the haul for each person.",
                      plain_number(haul.served())));
    if (MeanHaul(problem).is_network_cost())
        sentences.emplace_back(
            "Hauls are in the unit of the network's own costs, such as minutes, and not in kilometres.");
    for (const Criterion& criterion : unusual_criteria(scene))
        sentences.push_back(criterion_sentence(problem, criterion));
    if (is_weighted(problem))
        sentences.emplace_back(
            instance.table().protection.empty()
                ? "Each distance is multiplied by a weight before the least is taken, so the "
                  "site may come closer to what has a greater weight."
                : "Some towns are protected more than others: one with twice the protection keeps the site twice "
                  "as far away.");
    if (is_weighted(problem) && !instance.table().protection.empty() && !problem.gauge().wind())
        sentences.back() += " The best-protected town is at least the weighted distance from the site.";
    if (!scene.marks.empty()) sentences.push_back(distance_sentence(problem));
    if (const auto wind = problem.gauge().wind())
        sentences.push_back(fmt::format(
            "A wind of the strength {} blows from {} degrees, so towns downwind count as nearer than they are.",
            wind->strength, wind->from));
    if (instance.region().area() == 0 && problem.network() == nullptr)
        sentences.emplace_back(
            "The region has no area, so the site had little choice. Unless one is given, it is the box around the "
            "towns.");
    else if (map != nullptr && problem.globe() == nullptr)
        sentences.push_back(
            fmt::format("The region covers {} km². Flattening its map changes distances by at most {}.",
                        plain_number(instance.region().area()),
                        percent_text(std::max(instance.distortion(), least_stated_distortion))));
    return sentences;
}

Sentences rule_sentences(const Scene& scene) {
    const Problem problem = scene.problem();
    const bool has_one_site = scene.marks.size() == 1 && scene.marks[0].sites.empty();
    Sentences sentences{
        scene.instance.region().description().forbidden.polygons.empty()
            ? "A site must lie in the region that the map outlines."
            : "A site must lie in the region that the map outlines, from which the forbidden areas are cut out. "
              "Any buffer around them is a polygon, which may be up to 0.4% too wide."};
    for (std::size_t k = 0; k < problem.rules().size(); ++k) {
        const Rule& rule = problem.rules()[k];
        sentences.push_back(rule.kind == Rule::Kind::candidates
                                ? fmt::format("It must be at one of the places in {}.",
                                              in_quotes(problem.layers()[rule.layer].name()))
                                : fmt::format("It must be {}.", describe(problem, rule)));
        if (const std::vector<double>& distances = rule.distances; distances.size() > 1)
            sentences.back() += fmt::format(" Those distances are from {} to {}.",
                                            plain_length(problem, std::ranges::min(distances)),
                                            plain_length(problem, std::ranges::max(distances)));
        if (!has_one_site || rule.kind == Rule::Kind::candidates) continue;
        if (const Standing standing = standing_of(problem, k, scene.marks[0].site.location); standing.neighbour)
            sentences.back() +=
                standing.binds ? " The site is right at this limit."
                               : fmt::format(" The site has {} to spare.", plain_length(problem, standing.room));
    }
    for (const Limit& limit : problem.limits()) {
        const bool is_length =
            limit.criterion.name == "maximin" && is_plain_distance(problem) && !problem.measures_all_along();
        sentences.push_back(
            fmt::format("Its {} must be at {} {}{}.",
                        is_length ? "distance from the " + nearest_noun(problem) : limit.criterion.name,
                        limit.is_at_least ? "least" : "most", readable(limit.level),
                        is_length && scene.instance.geography() != nullptr ? " km" : ""));
    }
    return sentences;
}

/// A warning of the command line, which starts in lower case and has no stop, as a sentence.
std::string as_sentence(std::string remark) {
    if (!remark.empty() && remark.back() != '.') remark += '.';
    const std::size_t first_word = remark.find_first_not_of("abcdefghijklmnopqrstuvwxyz");
    if (first_word != std::string::npos && remark[first_word] == ' ')
        remark[0] = static_cast<char>(std::toupper(remark[0]));
    return remark;
}

std::string place_in_table(const Instance& instance, Point site) {
    if (instance.geography() == nullptr) return site_text(instance, site, 6);
    const auto [longitude, latitude] = instance.as_given(site);
    return fmt::format("{:.5f}°\u00a0{}, {:.5f}°\u00a0{}", std::abs(latitude), latitude < 0 ? 'S' : 'N',
                       std::abs(longitude), longitude < 0 ? 'W' : 'E');
}

/// Several sites by their candidates' names, if they are few.
std::string names_of_sites(const Scene& scene, std::span<const Point> sites) {
    constexpr std::size_t most_names = 5;
    std::vector<std::string> names;
    for (const Point site : sites) {
        if (const auto candidate = sites.size() <= most_names ? candidate_at(scene.problem(), site) : std::nullopt)
            names.push_back(candidate->name);
    }
    return names.size() == sites.size() ? join(names) : counted(sites.size(), "site");
}

}  // namespace

std::string without_input(std::string text) {
    constexpr std::string_view name = " 'input'";
    for (std::size_t at = text.find(name); at != std::string::npos; at = text.find(name, at))
        text.replace(at, name.size(), " the towns");
    return text;
}

std::string lead_of(const Scene& scene) {
    const auto answer = std::ranges::find(scene.marks, "site", &Scene::Mark::role);
    const Account& account = scene.account;
    if (answer == scene.marks.end())
        return account.proof.empty() ? account.caveat : without_input(account.proof.front());
    const Problem problem = scene.problem();
    const std::vector<Point> sites = answer->sites.empty() ? std::vector{answer->site.location} : answer->sites;
    std::string lead;
    for (const std::string& sentence : {account.verdict, account.caveat})
        lead += sentence.empty() ? "" : sentence + ' ';
    if (answer->name == "balanced site") {
        const bool is_only_one =
            scene.frontier && ideal_of(scene.frontier->segments) == nadir_of(scene.frontier->segments);
        lead += fmt::format(
            fmt::runtime(is_only_one ? "One {} is the best in both criteria. "
                                     : "No one {} is best in both criteria, so the map shows a balanced one. "),
            sites.size() > 1 ? "choice of sites" : "site");
    } else if (sites.size() == 1) {
        lead += fmt::format("The {} site lies at {}. ",
                            answer->name == "your site" ? "chosen"
                            : !account.verdict.empty()  ? "first method's"
                            : scene.values.size() > 1   ? "first"
                                                        : "proposed",
                            place_in_table(scene.instance, sites[0]));
    }
    lead += plain_sentence(problem, sites, cost_of_service(problem, sites), "It");
    // The weighted distance is for the table, since the nearest town says more.
    if (account.value &&
        std::ranges::any_of(account.criteria, [](const Criterion& one) { return one.name != "maximin"; }))
        lead += fmt::format(" The value of {} is {}.",
                            account.criteria.size() > 1 ? "the mix" : account.criteria[0].name,
                            plain_number(*account.value));
    return lead;
}

std::string table_html(const PinTable& table, const Scene& scene) {
    if (table.pins.empty()) return {};
    std::string html = R"(<table class="pins"><thead><tr><th scope="col">pin</th><th scope="col">site</th>)";
    for (const std::string& title : table.titles) html += R"(<th scope="col">)" + escape_xml(title) + "</th>";
    html += "</tr></thead>\n<tbody>\n";
    for (const Pin& pin : table.pins) {
        html += fmt::format(
            R"(<tr><td><button type="button" class="pin" data-pin="{0}" aria-label="Show site {0} on the map">{0}</button></td><td>{1}<small>{2}</small></td>)",
            pin.label, escape_xml(pin.name),
            pin.sites.size() > 1 ? escape_xml(names_of_sites(scene, pin.sites))
                                 : place_in_table(scene.instance, pin.site.location));
        for (std::size_t k = 0; k < pin.cells.size(); ++k)
            html +=
                fmt::format(R"(<td data-title="{}">{}</td>)", escape_xml(table.titles[k]), html_of(pin.cells[k]));
        html += "</tr>\n";
    }
    html += "</tbody></table>\n";
    if (table.omitted > 0)
        html += fmt::format(R"(<p class="note">{} more are not shown here. --output writes them all.</p>)",
                            table.omitted);
    return html;
}

std::string summary_html(const Scene& scene) {
    const Account& account = scene.account;
    Sentences remarks;
    std::ranges::transform(account.remarks, std::back_inserter(remarks), as_sentence);
    Sentences proof = account.proof;
    for (const Criterion& criterion : unusual_criteria(scene)) {
        if (criterion.form == Criterion::Form::function)
            proof.push_back(
                fmt::format("The criterion {} is not one of nimby's own. Any proof holds only if its author has "
                            "stated its bounds correctly, which the command audit tests.",
                            criterion.name));
    }
    std::string repeat =
        account.command.empty()
            ? fmt::format("<p>A program made this page with nimby {}.</p>\n", version())
            : fmt::format("<p>With nimby {} and the same files, run:</p>\n<pre id=\"command\">{}</pre>\n",
                          version(), escape_xml(account.command));
    if (!account.answers.empty())
        repeat += fmt::format("<p>Its questions were answered in turn with: {}.</p>\n",
                              escape_xml(join(account.answers, "; ")));
    return section_html("about-data", "The data", data_sentences(scene)) +
           section_html("about-remarks", "Left out, or worth a check", remarks) +
           section_html("about-rules", "The rules", rule_sentences(scene)) +
           section_html("about-proof", "What is proven", proof) +
           section_html("about-repeat", "To repeat this", {}, repeat);
}

}  // namespace nimby::reports
