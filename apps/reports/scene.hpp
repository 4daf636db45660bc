#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "nimby/algorithms/comparison/compare.hpp"
#include "nimby/algorithms/decision/dialogue.hpp"
#include "nimby/algorithms/decision/project.hpp"
#include "nimby/algorithms/search/land.hpp"
#include "nimby/lib/model/frontier.hpp"
#include "nimby/lib/model/instance.hpp"
#include "nimby/lib/model/run_control.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby::reports {

/// What a box method did, as far as a page can hold it.
struct Trace {
    std::string method;
    std::vector<BoxEvent> events;  ///< In order of time.
    int deepest = 64;              ///< Deeper boxes were left out.

    /// Keeps the event, and drops the deepest level whenever there are too many.
    void record(const BoxEvent& event);
};

/// What a page says about its answer in words, beside the figures that it works out from the scene. Each part may
/// be left empty.
struct Account {
    std::string question;
    /// Sentences that say what is proven, and what is not.
    std::vector<std::string> proof;
    /// What a reader must know before the answer, such as that the search was stopped.
    std::string caveat;
    /// The files that were read.
    std::vector<std::string> sources;
    /// The warnings of the run, and anything else that was left out.
    std::vector<std::string> remarks;
    /// The command that repeats the run, as a shell takes it.
    std::string command;
    /// What to answer when that command asks.
    std::vector<std::string> answers;
    /// The criteria of the question, apart from the pair of the scene's trade-off.
    std::vector<Criterion> criteria;
    /// The least distance between the sites of a shortlist.
    double apart = 0;
    /// What `Scene::values` are.
    std::string value_title;
    /// The answer to a question that does not ask for a site, such as whether the methods agree.
    std::string verdict;
    /// The objective's value at the answer, which `value_title` names too.
    std::optional<double> value;
};

/// An answer in the form that every file and picture is made from.
struct Scene {
    struct Mark {
        std::string role;  ///< "site" for the answer; otherwise "alternative", "candidate" or "method".
        std::string name;
        RatedSite site;
        /// With several facilities: all of them, the first of which is `site`. Its outcome is that of them all.
        std::vector<Point> sites{};
        /// In other than two dimensions: all coordinates of the site.
        std::vector<double> coordinates{};
    };
    struct MarkedBox {
        std::string role;  ///< "near-optimal" or "kept square".
        Box box;
    };

    Instance instance;
    std::string title;
    /// The command's own text, which a page keeps in an appendix.
    std::string summary;
    std::vector<Mark> marks;
    std::optional<Frontier> frontier;
    std::vector<MarkedBox> boxes;
    std::vector<Trace> traces;
    /// The problem that `instance` is a part of, if it has layers or measures.
    std::optional<Problem> layered;
    /// Polygons of where the site may stand, if they have been traced.
    std::optional<Features> land;
    /// The objective's value at each mark of a shortlist, or the part of each facility of the answer.
    std::vector<double> values;
    Account account;
    /// The wish that the answer is closest to, if there was one.
    std::optional<Aspiration> wish;

    [[nodiscard]] Problem problem() const { return layered.value_or(Problem(instance)); }

    /// Evaluates the two criteria at the marks that lack them.
    void rate_marks();

    /// Adds a mark, with the two criteria as evaluated there.
    void mark(std::string role, std::string name, Point site);
    /// A mark for each method of a comparison that has an answer. A frontier is marked at its balanced site.
    void mark_each(const std::vector<Entrant>& entrants);
    void mark_each(const std::vector<BasicEntrant<JudgedFrontier>>& entrants);

    /// Finds the frontier if there is none yet and that takes only seconds, and otherwise says so in the summary.
    void add_frontier(const Registry& registry, RunSettings run);

    /// Traces the land that the rules leave, if that has not been done and takes only seconds.
    void add_land(RunSettings run);

    /// Takes the frontier, and its squares as boxes.
    void show(const Frontier& found);
    /// The points nearest to the answer, if there is one.
    [[nodiscard]] std::vector<std::size_t> nearest() const;
    /// The same among all that counts in L, with the nearest feature of each other layer.
    [[nodiscard]] std::vector<NearPlace> neighbours() const;
};

/// A scene with no answer yet.
Scene scene_of(const Problem& problem, std::string summary = {});

/// The site, any shortlist and the near-optimal boxes. The marks still need `rate_marks`, which
/// takes a pass over the points and is of use only for a file.
Scene scene_of(const Result& result, const Problem& problem, std::string summary = {});
/// The frontier, with its balanced site.
Scene scene_of(const Frontier& frontier, const Problem& problem, std::string summary = {});
Scene scene_of(const Land& land, const Problem& problem, std::string summary = {});
Scene scene_of(const ProjectResult& result, const Problem& problem, std::string summary = {});
/// A comparison, with a mark for each method.
Scene scene_of(const std::vector<Entrant>& entrants, const Problem& problem, std::string summary = {});
Scene scene_of(const std::vector<BasicEntrant<JudgedFrontier>>& entrants, const Problem& problem,
               std::string summary = {});

/// The decision, the candidates and the regions. A dialogue that is not finished shows the balanced site.
Scene scene_of(const Dialogue& dialogue);

/// Throws an InputError unless the name ends in .csv, .geojson, .gpkg, .json or .svg, and this build can write
/// that.
void require_known_ending(const std::filesystem::path& path);

/// The scene in the format of that ending.
std::string export_scene(const Scene& scene, const std::filesystem::path& path);

std::string to_geojson(const Scene& scene);
/// Its bytes. It has a layer for each kind of feature, and needs GDAL.
std::string to_geopackage(const Scene& scene);
std::string to_csv(const Scene& scene);
std::string to_svg(const Scene& scene);
/// One page that needs nothing else.
std::string to_html(const Scene& scene);
/// That page, with the frontier and the land added to the scene if they take only seconds.
std::string report_of(Scene scene, const Registry& registry, const RunSettings& run = {});

/// Such as "A shortlist for towns.csv", where `subject` is the last part.
std::string title_for(const Scene& scene, std::string_view subject);

}  // namespace nimby::reports
