#include "nimby/lib/tables/table.hpp"

#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/lib/tables/records.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

DemandTable read(const std::string& text, const TableOptions& options = {}) {
    return parse_instance(text, {.table = options}).instance.table();
}

std::string utf16(const std::string& ascii, bool big_endian) {
    std::string bytes;
    for (const char letter : ascii) bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
    return bytes;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(table_test)

BOOST_AUTO_TEST_CASE(every_way_of_saving_gives_the_same_points) {
    const std::string clean = "x,y\n1.5,-2\n1234.25,4\n";
    const std::vector<std::string> variants{
        clean,
        "\xEF\xBB\xBF" + clean,
        "\xFF\xFE" + utf16(clean, false),
        "\xFE\xFF" + utf16(clean, true),
        utf16(clean, false),
        "x,y\r\n1.5,-2\r\n1234.25,4\r\n\x1A",
        "x,y\r1.5,-2\r1234.25,4",
        "x;y\n1,5;-2\n1.234,25;4\n",
        "x\ty\n1,5\t\u22122\n1\u00A0234,25\t4\n",
        "x|y\n1.5|-2\n1'234.25|+4\n",
        "  x      y\n  1.5   -2\n 1234.25 \t 4  \n",
        "x,y\n\"1,5\",-2\n\"1234,25\",4\n",
        "\"x\",\"y\"\n\"1.5\",\"-2\"\n\"1,234.25\",\"4\"\n",
        "sep=;\nx;y\n1.5;-2\n1234.25;4\n",
        "Towns by x and y, 2024\n\nx,y\n1.5,-2\n1234.25,4\n",
        "Towns: x, y\nx;y\n1.5;-2\n1234.25;4\n",
        "# made by hand\n# x, y\n1.5,-2\n# a gap\n1234.25,4\n",
        "# y x\n-2 1.5\n4 1234.25\n",
        "1.5,-2\n1234.25,4\n",
        "1,5;-2\n1234,25;4\n",
        "1,5 -2\n1234,25 4\n",
        "Alpha,1.5,-2\nBeta,1234.25,4\n",
        "x,y,,\n\n1.5,-2,,\n,,,\n1234.25,4,,\n\n",
        ",x,y\n0,1.5,-2\n1,1234.25,4\n",
        "\"x\" \"y\"\n\"1\" 1.5 -2\n\"2\" 1234.25 4\n",
        "Y , Name , X\n-2, a, 1.5\n4, b, 1.23425e3\n",
        "Northing (m),Easting (m)\n-2,1.5\n4,1234.25\n",
        "name,x,y\n\"two\nlines, \"\"quoted\"\"\",1.5,-2\n\"Old\" Town,1234.25,4\n",
        "name,x,y\na,1.5,-2\nb,1234.25,4\nTotal,1235.75,2\n",
        "x,y\n1.5,-2\nx,y\n1234.25,4\n",
        "id,shape\n1,POINT (1.5 -2)\n2,POINT (1234.25 4)\n",
        "NAME: two\nDIMENSION: 2\nNODE_COORD_SECTION\n1 1.5 -2\n2 1234.25 4\n",
    };
    for (const std::string& text : variants) {
        BOOST_TEST_CONTEXT(text) {
            const DemandTable table = read(text, {.x = "", .keep_long_numbers = text.size() % 2 == 0});
            BOOST_TEST((table.x == std::vector{1.5, 1234.25} && table.y == std::vector{-2.0, 4.0}));
        }
    }
}

BOOST_AUTO_TEST_CASE(faults_are_named_with_their_row) {
    const std::vector<std::pair<std::string, std::string>> faults{
        {"x,y\n1,2\nnan,3\n", "row 3: column 'x' holds 'nan'"},
        {"x,y\r\n1,2\r\n\r\n3,-inf\r\n", "row 4: column 'y' is infinite"},
        {"x,y\n1,2\n3,\n", "row 3: column 'y' is empty"},
        {"x,y\n1,2\n#N/A,3\n", "row 3: column 'x' holds '#N/A'"},
        {"a,b\n1,2,POINT (1 2)\n", "places in column 3, but its header has only 2"},
        {"1,\n3,4\n", "row 1: column 2 is empty"},
        {"1,oops\n3,4\n", "row 1: column 2 holds 'oops'"},
        {"x,y,weight\n1,2,0\n", "row 2: column 'weight' is 0"},
        {"x,y,service_weight\n1,2,-1\n", "must not be negative"},
        {"x,y\n1e16,2\n", "past the limits"},
        {"x,y\n1e999,2\n", "row 2"},
        {"x,y\n1,5,2,5\n3,5,4,5\n", "row 2: it has 4 cells"},
        {"name x y\nA 1 2\n3 4\n", "row 3: it has 2 cells"},
        {"name,x,y\n\"A,1,2\nB,3,4\n", "row 2: a quote is opened"},
        {"x;y\n1,5;2\n2.5;3\n", "row 3: column 'x' holds '2.5', but its decimal mark is ','"},
        {"x\ty\n1,234\t2\n", "--decimal"},
        {"1,2,3\n4,5,6\n", "there is no header"},
        {"a,b\n1,2\n", "The columns are: a, b"},
        {"x,y,X\n1,2,3\n", "could both be meant"},
        {"x,y\n", "no points"},
        {"", "no points"},
        {"PK\x03\x04...", "zip archive"},
        {"DIMENSION: 3\nNODE_COORD_SECTION\n1 1 2\nEOF\n", "DIMENSION is 3"},
        {"NODE_COORD_SECTION\n1 1 2\n2 3\n", "row 3"},
        {"{\"points\":" + std::string(100, '['), "nested deeper"},
        {R"({"format": 99, "points": []})", "use a newer nimby"},
        {R"({"format": 1, "columns": ["x", "y"], "points": [[1, null]]})", "point 1: y: expected a number"},
        {R"({"format": 1, "regoin": "hull", "points": []})", "did you mean 'region'"},
    };
    for (const auto& fault : faults) BOOST_TEST(mentions(refusal([&] { read(fault.first); }), fault.second));
    BOOST_TEST(mentions(refusal([] { read("x,y,people\n1,2,3\n", {.weight = "pople"}); }),
                        "The choices are: x, y, people"));
}

BOOST_AUTO_TEST_CASE(options_settle_what_is_ambiguous) {
    BOOST_TEST(read("x\ty\n1,234\t2\n", {.decimal_mark = ','}).x[0] == 1.234);
    BOOST_TEST(read("x\ty\n1,234\t2\n", {.decimal_mark = '.'}).x[0] == 1234);
    BOOST_TEST(read("7,8,9\n", {.x = "2", .y = "3", .weight = "1"}).weight[0] == 7);
    const auto guessed = parse_instance("x;y;weight\n1,5;2;73.422\n");
    BOOST_TEST(guessed.instance.weight(0) == 73422);
    BOOST_TEST(mentions(guessed.warnings.at(0), "was read as 73422"));
    BOOST_TEST(read("name,x,y\n\xC5rhus,1,2\n").name[0] == "Århus");
    BOOST_TEST(read("name,x,y\n\xDDzmir,1,2\n", {.encoding = "WINDOWS-1254"}).name[0] == "İzmir");
}

BOOST_AUTO_TEST_CASE(threads_read_the_same_rows_and_report_the_first_fault) {
    const DemandTable table = generate("uniform", 150'000, 3, {{"weights", "wide"}});
    const std::string text = to_csv(table);
    const DemandTable back = read(text, {.threads = 3});
    BOOST_TEST((back.x == table.x && back.y == table.y && back.weight == table.weight));
    BOOST_TEST(mentions(refusal([&] { read(text + "1,2\n" + text.substr(11) + "oops\n", {.threads = 3}); }),
                        "row 150002:"));
}

BOOST_AUTO_TEST_CASE(an_instance_file_reads_back_whole) {
    const Instance instance =
        parse_instance(
            "name,x,y,p\n\"A \"\"1\"\"\",0.10000000000000000001,2,5\nB,3,4,0\n",
            {{.protection = "p", .keep_long_numbers = true}, Metric::linf, "x>=0;y>=0;x+2y<=9", {"1,1,2,2"}})
            .instance;
    const std::string saved = to_json(instance).dump(true);
    const Instance back = parse_instance(saved).instance;
    BOOST_TEST(to_json(back).dump(true) == saved);
    BOOST_TEST(back.typed(Field::x, 0).text() == "0.10000000000000000001");
    BOOST_TEST(back.name(0) == "A \"1\"");
    BOOST_TEST(back.region().area() == 19.25);
    BOOST_TEST((back.metric() == Metric::linf && back.weight(1) == infinity));
}

BOOST_AUTO_TEST_CASE(formulas_stay_text) {
    BOOST_TEST(csv_cell("=1+1") == "\"'=1+1\"");
    BOOST_TEST(csv_cell("-1.5") == "-1.5");
    BOOST_TEST(csv_cell("a,\"b\"") == "\"a,\"\"b\"\"\"");
}

BOOST_AUTO_TEST_CASE(generators_are_pinned) {
    // SplitMix64 from seed 0 starts 0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4.
    BOOST_TEST(to_csv(generate("uniform", 1, 0)) == "x,y\n88.331081,43.1528\n");
    BOOST_TEST(to_csv(generate("dks", 2)) == "x,y\n0.00097,0.00367\n0.85243,0.84373\n");
    BOOST_TEST(to_csv(generate("lattice", 3)) == "x,y\n0,0\n1,0\n0,1\n");
    BOOST_TEST(to_csv(generate("hexagonal", 3)) == "x,y\n0,0\n1,0\n0.5,0.866025\n");
    const DemandTable ring = generate("circle", 100);
    for (std::size_t i = 0; i < ring.size(); ++i)
        BOOST_TEST(is_near(std::hypot(ring.x[i] - 50, ring.y[i] - 50), 50, 1e-7));
    BOOST_TEST((generate("clustered", 50, 1).x != generate("clustered", 50, 2).x));
}

BOOST_AUTO_TEST_SUITE_END()
