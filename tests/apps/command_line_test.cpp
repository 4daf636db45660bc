#include "nimby/algorithms/framework/registry.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

BOOST_AUTO_TEST_SUITE(command_line_test)

BOOST_AUTO_TEST_CASE(every_dataset_has_its_known_values) {
    for (const Dataset& dataset : datasets()) {
        const Json json = Json::parse(dataset.contents);
        for (const auto& [objective, known] : json.at("known").members()) {
            const Json result = run({"solve", dataset.name, "--objective", objective, "--json"}).json();
            BOOST_TEST(result.at("status").text() == "optimal");
            BOOST_TEST(is_near(result.at("value").number(), known.at("value").number(), 1e-7));
        }
    }
}

BOOST_AUTO_TEST_CASE(bad_usage_gets_one_message_and_the_code_2) {
    const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
        {{"solve", "jutland", "--method", "seive"}, "sieve"},
        {{"solve", "jutland", "--colour"}, "--colour"},
        {{"solve", "jutland", "--set", "big-m=3", "--method", "sieve"}, "big-m"},
        {{"solve", "jutland", "--method", "bsss", "--set", "tolerance=0"}, "tolerance"},
        {{"solve", "jutland", "--method", "voronoi"}, "weights"},
        {{"solve", "jutland", "--region", "x >= 0"}, "unbounded"},
        {{"solve", "jutland", "--output", "site.png"}, ".geojson"},
        {{"solve", "jutland", "--report", "no/such/folder.html"}, "folder.html"},
        {{"solve", "missing.csv"}, "missing.csv"},
        {{"solve", "-", "--weight", "size"}, "x, y"},
        {{"project", "jutland", "--reference", "1,2", "--importance", "-1,2"}, "negative"},
        {{"slove"}, "solve"}};
    for (const auto& [words, cause] : cases) {
        const CommandRun outcome = run(words, "x,y\n1,2\n");
        BOOST_TEST(outcome.code == 2);
        BOOST_TEST(outcome.out.empty());
        BOOST_TEST(mentions(outcome.err, cause));
    }
}

BOOST_AUTO_TEST_CASE(a_result_passes_verify_and_a_changed_one_does_not) {
    Json result = run({"solve", "jutland", "--metric", "l2", "--json"}).json();
    BOOST_TEST(run({"verify", "jutland", "-"}, result.dump()).code == 0);
    result.set("value", result.at("value").number() * (1 + 1e-6));
    BOOST_TEST(run({"verify", "jutland", "-"}, result.dump()).code == 1);
}

BOOST_AUTO_TEST_CASE(a_stopped_run_says_so_and_gives_its_bound) {
    const std::string table = run({"generate", "uniform", "-n", "300"}).out;
    const double optimum = run({"solve", "-", "--json"}, table).json().at("value").number();
    const CommandRun outcome = run({"solve", "-", "--method", "mip", "--time-limit", "0", "--json"}, table);
    BOOST_TEST(outcome.code == 3);
    BOOST_TEST(outcome.json().at("status").text() == "time_limit");
    BOOST_TEST(outcome.json().at("value").number() <= optimum);
    BOOST_TEST(outcome.json().at("bound").number() >= optimum);
}

BOOST_AUTO_TEST_CASE(a_written_model_has_the_optimum_of_its_instance) {
    const Json result = run({"lp", "-", "--json"}, run({"model", "example-3.1", "--keep-sense"}).out).json();
    BOOST_TEST(is_near(result.at("value").number(), 29, 1e-9));
    const auto optimum_of = [](const std::string& option, const std::string& value) {
        return run({"lp", "-", "--json"}, run({"model", "example-4.1", option, value}).out)
            .json()
            .at("value")
            .number();
    };
    BOOST_TEST(is_near(optimum_of("--level", "46"), 401, 1e-8));
    const Json projection = run({"project", "example-4.1", "--reference", "45,384", "--json"}).json();
    BOOST_TEST(is_near(optimum_of("--reference", "45,384"), 1000 * projection.at("deviation").number(), 1e-7));
}

BOOST_AUTO_TEST_CASE(an_output_never_replaces_an_input) {
    const ScratchFolder folder;
    write_file(folder.file("towns.csv"), "x,y\n0,0\n4,4\n");
    BOOST_TEST(run({"solve", folder.file("towns.csv"), "--output", folder.file("./towns.csv")}).code == 2);
    BOOST_TEST(read_text(folder.file("towns.csv")) == "x,y\n0,0\n4,4\n");
}

BOOST_AUTO_TEST_CASE(names_stay_text_in_every_file) {
    const ScratchFolder folder;
    for (const std::string name : {"a.csv", "a.svg"}) {
        const CommandRun outcome =
            run({"solve", "-", "--output", folder.file(name), "--report", folder.file("a.html")},
                "name,x,y\n</script><b>,0,0\n=1+1,4,4\n");
        BOOST_TEST(outcome.code == 0);
    }
    BOOST_TEST(mentions(read_text(folder.file("a.csv")), "'=1+1"));
    BOOST_TEST(mentions(read_text(folder.file("a.svg")), "&lt;/script&gt;&lt;b&gt;"));
    BOOST_TEST(!mentions(read_text(folder.file("a.html")), "<b>"));
}

BOOST_AUTO_TEST_SUITE_END()
