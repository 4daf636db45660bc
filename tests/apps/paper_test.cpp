#include "nimby/lib/support/embedded.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

struct PaperFolder {
    ScratchFolder folder;

    /// Reproduces the thesis with the first `from` in one of its files replaced by `to`.
    CommandRun thesis_with(const std::string& name, const std::string& from, const std::string& to) const {
        for (const EmbeddedFile& file : embedded_papers()) {
            const std::vector<std::string> parts = split(file.path, '/');
            if (parts.at(1) != "nadirler2004") continue;
            std::string text(file.contents);
            if (parts.back() == name) text.replace(text.find(from), from.size(), to);
            write_file(folder.file(parts.back()), text);
        }
        return run({"reproduce", folder.file(""), "--json"});
    }

    CommandRun paper_with(int format, const std::string& row, const std::string& tolerance = "0.01") const {
        write_file(
            folder.file("published.toml"),
            fmt::format(
                "format = {}\n[[table]]\nsource = 'Table 1'\ncommand = 'solve example-3.1'\ntolerance = {}\n"
                "figures = {{ L = 'value', x = 'location/0' }}\nrows = [{{ what = 'optimum', {} }}]\n",
                format, tolerance, row));
        return run({"reproduce", folder.file("")});
    }
};

Counters verdicts_of(const CommandRun& outcome) {
    Counters counts;
    const Json json = outcome.json();
    for (const Json& check : json.at("checks").items()) ++counts[check.at("verdict").text()];
    return counts;
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(paper_test, PaperFolder)

BOOST_AUTO_TEST_CASE(the_thesis_is_reproduced) {
    const CommandRun outcome = run({"reproduce", "nadirler2004", "--json"});
    BOOST_TEST(outcome.code == 0, outcome.err);
    BOOST_TEST(Json::object_of(verdicts_of(outcome)).dump() ==
               Json::object({{"differs", 26}, {"erratum", 15}, {"match", 373}}).dump());
    BOOST_TEST(mentions(run({"reproduce", "nadirler2004"}).out, "fitted zones"));
}

BOOST_AUTO_TEST_CASE(another_dialogue_or_other_phases_do_not_reproduce_it) {
    BOOST_TEST(thesis_with("jutland.dialogue", "define II ", "# define II ").code == 1);
    BOOST_TEST(thesis_with("example-4.1.dialogue", "region: II", "region: III").code == 1);
    BOOST_TEST(thesis_with("jutland.dialogue", "weights: 0.3, 0.7", "weights: 0.7, 0.3").code == 1);
    BOOST_TEST(thesis_with("published.toml", "ties=prune", "ties=keep").code == 1);
}

BOOST_AUTO_TEST_CASE(a_changed_published_value_is_a_mismatch) {
    BOOST_TEST(paper_with(1, "L = 29").code == 0);
    BOOST_TEST(paper_with(1, "L = 30").code == 1);
    BOOST_TEST(mentions(paper_with(2, "L = { printed = 30, ours = 29, reason = 'a tie' }").out, "differs: a tie"));
    // A stated reason excuses only the figure that it states, and only while the printed one fails.
    BOOST_TEST(paper_with(2, "L = { printed = 30, ours = 28, reason = 'a tie' }").code == 1);
    BOOST_TEST(paper_with(2, "L = { printed = 29, ours = 29, reason = 'a tie' }").code == 1);
}

BOOST_AUTO_TEST_CASE(a_misspelt_key_is_refused) {
    for (const int format : {1, 2}) {
        const CommandRun outcome = paper_with(format, "L = 29, X = 31");
        BOOST_TEST(outcome.code == 2);
        BOOST_TEST((mentions(outcome.err, "line 7") && mentions(outcome.err, "did you mean 'x'")), outcome.err);
        BOOST_TEST(paper_with(format, "L = 29", "{ LL = 0.1 }").code == 2);
    }
    BOOST_TEST(paper_with(2, "L = 29, page = 41").code == 2);
    const CommandRun older = paper_with(1, "L = 29, page = 41");
    BOOST_TEST((older.code == 0 && mentions(older.err, "page")));
}

BOOST_AUTO_TEST_SUITE_END()
