#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <set>

#include "nimby/algorithms/framework/registry.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

struct StudyFolder {
    ScratchFolder folder;

    CommandRun study(const std::string& methods, const Registry& known = registry(),
                     const std::string& top = "seeds = [1, 2]") const {
        write_file(folder.file("study.toml"),
                   top + "\n[[instances]]\ngenerate = 'uniform'\nsizes = [10, 20]\n" + methods);
        return run({"study", folder.file("study.toml"), "--out", folder.file("out"), "--jobs", "2", "--json"}, "",
                   known);
    }

    [[nodiscard]] std::vector<Json> records() const {
        std::vector<Json> all;
        for (const std::string& line : split(read_text(folder.file("out/runs.jsonl")), '\n')) {
            if (!line.empty()) all.push_back(Json::parse(line));
        }
        return all;
    }
};

std::string method_table(const std::string& name) {
    return "[[methods]]\nname = '" + name + "'\n";
}

Registry with_method(std::function<Result(const Task&)> work) {
    Registry known = default_registry();
    known.methods.add({.name = "new", .run = std::move(work)});
    return known;
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(study_test, StudyFolder)

BOOST_AUTO_TEST_CASE(an_edited_study_runs_only_what_is_new) {
    BOOST_TEST(study(method_table("sieve")).json().at("performed").number() == 4);
    const std::string more = method_table("sieve") + "label = 'renamed'\n" + method_table("gbsss") +
                             "set = { tolerance = [0.1, 0.01] }\n";
    BOOST_TEST(study(more).json().at("performed").number() == 8);
    BOOST_TEST(study(more).json().at("performed").number() == 0);
    std::set<std::string> ids;
    for (const Json& record : records()) {
        BOOST_TEST(ids.insert(record.at("id").text()).second);
        BOOST_TEST(record.at("verified").flag());
        BOOST_TEST(record.at("instance").at("hash").text().size() == 16U);
    }
    BOOST_TEST(ids.size() == 12U);
}

BOOST_AUTO_TEST_CASE(a_torn_last_line_is_run_again) {
    study(method_table("sieve"));
    const std::string whole = read_text(folder.file("out/runs.jsonl"));
    write_file(folder.file("out/runs.jsonl"), whole.substr(0, whole.size() - 40));
    BOOST_TEST(study(method_table("sieve")).json().at("performed").number() == 1);
    BOOST_TEST(records().size() == 4U);
}

BOOST_AUTO_TEST_CASE(a_crash_and_a_hang_cost_one_record_each) {
    const Registry known = with_method([](const Task& task) {
        if (task.instance.size() == 10) kill(getpid(), SIGKILL);
        pause();
        return Result();
    });
    BOOST_TEST(study(method_table("new"), known, "time_limit = 0.01").json().at("failed").items().size() == 2U);
    std::set<std::string> statuses;
    for (const Json& record : records()) statuses.insert(record.at("status").text());
    BOOST_TEST((statuses == std::set<std::string>{"crashed", "time_limit"}));
}

BOOST_AUTO_TEST_CASE(a_wrong_answer_is_flagged) {
    const Registry known = with_method([](const Task& task) {
        const Point site = task.instance.location(0);
        return result_of(Status::optimal, {site, 0}, 0);
    });
    const CommandRun outcome = study(method_table("sieve") + method_table("new"), known);
    BOOST_TEST(outcome.code == 1);
    BOOST_TEST(outcome.json().at("wrong").items().size() == 4U);
}

BOOST_AUTO_TEST_CASE(the_whole_file_is_checked_before_anything_runs) {
    const CommandRun outcome =
        study(method_table("sieve") + method_table("mip") + "set = { preset = 'combination9' }\n");
    BOOST_TEST(outcome.code == 2);
    BOOST_TEST(mentions(outcome.err, "combination9"));
    BOOST_TEST(!std::filesystem::exists(folder.file("out")));
}

BOOST_AUTO_TEST_CASE(the_summary_gives_the_spread_of_times_and_of_chosen_counters) {
    const CommandRun outcome =
        study(method_table("gbsss"), registry(), "seeds = [1, 2, 3]\ncounters = ['boxes', 'bxoes']");
    BOOST_TEST(mentions(outcome.out + outcome.err, "no run has the counter 'bxoes'"));
    std::vector<double> boxes;
    std::vector<double> seconds;
    for (const Json& record : records()) {
        if (record.at("instance").at("points").number() != 10) continue;
        boxes.push_back(record.at("counters").at("boxes").number());
        seconds.push_back(record.at("seconds").at("solve").number());
    }
    const std::vector<std::string> lines = split(read_text(folder.file("out/summary.csv")), '\n');
    const std::vector<std::string> titles = split(lines.at(0), ',');
    const auto figure = [&](const std::string& title) {
        return std::stod(split(lines.at(1), ',').at(std::ranges::find(titles, title) - titles.begin()));
    };
    BOOST_TEST(figure("least s") == std::ranges::min(seconds));
    BOOST_TEST(figure("greatest s") == std::ranges::max(seconds));
    BOOST_TEST(is_near(figure("boxes"), (boxes.at(0) + boxes.at(1) + boxes.at(2)) / 3));
    BOOST_TEST(figure("greatest boxes") == std::ranges::max(boxes));
}

BOOST_AUTO_TEST_CASE(labels_stay_text) {
    study(method_table("sieve") + "label = '=<b>_100%'\n");
    BOOST_TEST(mentions(read_text(folder.file("out/summary.tex")), "\\_100\\%"));
    BOOST_TEST(mentions(read_text(folder.file("out/runs.csv")), "'=<b>"));
    BOOST_TEST(!mentions(read_text(folder.file("out/report.html")), "<b>"));
}

BOOST_AUTO_TEST_SUITE_END()
