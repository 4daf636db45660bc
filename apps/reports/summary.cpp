#include "nimby/apps/reports/summary.hpp"

#include "nimby/apps/reports/wording.hpp"
#include "nimby/lib/model/network.hpp"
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

std::string section_html(std::string_view id, std::string_view title, const Sentences& sentences,
                         std::string_view more = {}) {
    if (sentences.empty() && more.empty()) return {};
    std::string items;
    for (const std::string& sentence : sentences) items += "<li>" + escape_xml(sentence) + "</li>\n";
    return fmt::format("<section id=\"{}\">\n<h2>{}</h2>\n{}{}</section>\n", id, title,
                       items.empty() ? "" : "<ul>\n" + items + "</ul>\n", more);
}

std::string layer_sentence(const Problem& problem, const Layer& layer) {
    const bool is_network = problem.network() != nullptr && &layer == &problem.layers()[network_layer_of(problem)];
    const bool is_demand = layer.role() == Layer::Role::demand;
    const char* role = is_network  ? "The site lies on this layer."
                       : is_demand ? "The site serves them, and its distance is measured to them."
                       : layer.role() == Layer::Role::avoid ? "The site's distance is measured to this layer."
                                                            : "Only the rules refer to it.";
    return fmt::format("The layer {} has {}. {}{}", in_quotes(layer.name()),
                       many(layer.size(), is_demand && layer.features().are_points() ? "town" : "feature"), role,
                       layer.positions().empty() ? ""
                                                 : " Its file has more, which fail the layer's condition, have no "
                                                   "location or lie too far away to matter.");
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
        sentences.push_back(fmt::format("The data come from {}.", join(scene.account.sources)));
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
    if (is_weighted(problem))
        sentences.emplace_back(instance.table().protection.empty()
                                   ? "Each distance is multiplied by a weight before the least is taken, so the "
                                     "site may come closer to what has a greater weight."
                                   : "The towns are protected in proportion to their values: twice the value "
                                     "keeps the site twice as far away.");
    if (!scene.marks.empty()) sentences.push_back(distance_sentence(problem));
    if (const auto wind = problem.gauge().wind())
        sentences.push_back(fmt::format(
            "A wind of the strength {} blows from {} degrees, so towns downwind count as nearer than they are.",
            wind->strength, wind->from));
    if (map != nullptr && problem.globe() == nullptr)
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
            : "A site must lie in the region that the map outlines, from which the forbidden areas are cut out."};
    for (std::size_t k = 0; k < problem.rules().size(); ++k) {
        sentences.push_back(fmt::format("It must be {}.", describe(problem, problem.rules()[k])));
        if (!has_one_site || problem.rules()[k].kind == Rule::Kind::candidates) continue;
        if (const Standing standing = standing_of(problem, k, scene.marks[0].site.location); standing.neighbour)
            sentences.back() +=
                standing.binds ? " The site is right at this limit."
                               : fmt::format(" The site has {} to spare.", plain_length(problem, standing.room));
    }
    for (const Limit& limit : problem.limits())
        sentences.push_back(fmt::format("Its {} must be at {} {}.", limit.criterion.name,
                                        limit.is_at_least ? "least" : "most", readable(limit.level)));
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

}  // namespace

std::string lead_of(const Scene& scene) {
    const auto answer = std::ranges::find(scene.marks, "site", &Scene::Mark::role);
    if (answer == scene.marks.end()) return scene.account.proof.empty() ? "" : scene.account.proof.front();
    const Problem problem = scene.problem();
    const std::vector<Point> sites = answer->sites.empty() ? std::vector{answer->site.location} : answer->sites;
    const std::string which = answer->name == "balanced site"
                                  ? "No one site is best in both criteria, so the map shows a balanced one. "
                              : sites.size() > 1 ? ""
                                                 : fmt::format("The {} site lies at {}. ",
                                                               answer->name == "your site" ? "chosen"
                                                               : scene.values.size() > 1   ? "first"
                                                                                           : "proposed",
                                                               place_in_table(scene.instance, sites[0]));
    const bool is_only_one =
        scene.frontier && ideal_of(scene.frontier->segments) == nadir_of(scene.frontier->segments);
    return (is_only_one && answer->name == "balanced site" ? "One site is the best in both criteria. " : which) +
           plain_sentence(problem, sites, cost_of_service(problem, sites), "It");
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
            pin.sites.size() > 1 ? counted(pin.sites.size(), "site")
                                 : place_in_table(scene.instance, pin.site.location));
        for (std::size_t k = 0; k < pin.cells.size(); ++k)
            html += fmt::format(R"(<td data-title="{}">{}</td>)", escape_xml(table.titles[k]),
                                escape_xml(pin.cells[k]));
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
    const std::string repeat =
        account.command.empty()
            ? fmt::format("<p>A program made this page with nimby {}.</p>\n", version())
            : fmt::format("<p>With nimby {} and the same files, run:</p>\n<pre id=\"command\">{}</pre>\n",
                          version(), escape_xml(account.command));
    return section_html("about-data", "The data", data_sentences(scene)) +
           section_html("about-remarks", "Left out, or worth a check", remarks) +
           section_html("about-rules", "The rules", rule_sentences(scene)) +
           section_html("about-proof", "What is proven", account.proof) +
           section_html("about-repeat", "To repeat this", {}, repeat);
}

}  // namespace nimby::reports
