// A program as a user wrote it against release 0.1.0. It must compile and pass with every later release, so it is
// only ever added to. Aggregates are initialised by position on purpose.
#include <iostream>
#include <nimby/lib/io/load.hpp>
#include <nimby/nimby.hpp>
#include <sstream>

namespace {

using namespace nimby;

int failures = 0;

void expect(bool holds, const char* what) {
    if (!holds) std::cerr << "failed: " << what << '\n';
    failures += holds ? 0 : 1;
}

bool is_close(double value, double expected) {
    return std::abs(value - expected) <= 1e-4 * std::abs(expected);
}

Result first_vertex(const Task& task) {
    const Point site = task.instance.region().pieces()[0][0];
    return result_of(Status::feasible, {site, least_distance(task.instance, site)}, infinity);
}

double farthest_corner(const BoundQuery& query) {
    double bound = infinity;
    for (const auto& [location, weight, service_weight] : query.points)
        bound = std::min(bound, weight * farthest_distance(query.metric, query.box, location));
    return bound;
}

void solve_and_check(const Registry& registry) {
    const LoadOptions options{{"x", "y"}, Metric::l1, "0,0,10,10", {"POINT (10 10)"}, 2, "none"};
    const auto [instance, warnings, read_seconds, setup_seconds] = parse_instance("x,y\n0,0\n", options);
    const Result result = solve(registry, instance, {Objective::maximin, "sieve", {}, true, {60, 1, 1}});
    expect(result.value > 17.99 && result.value <= 18 && result.exact, "a buffer is part of the region");
    expect(verify(instance, {result.location, result.value}).finding == Verdict::Finding::verified, "verify");
    expect(
        verify_as_given(instance, read_claim(to_json(result, instance)), 1e-9, RunControl()).at("verified").flag(),
        "a result's JSON is a claim");
    expect(fingerprint(parse_instance(to_json(instance).dump()).instance) == fingerprint(instance), "storing");
    expect(summary_json(instance).at("points").number() == 1, "the summary");

    const Instance made = make_instance({{generate("uniform", 20), "", false}, Metric::l2, {}, {}}).instance;
    const std::function<Result(const Registry&, const Instance&, const SolveRequest&)> solver = solve;
    const auto entrants = compare(registry, made, {Objective::maximin, {"sieve", "vertex", "gbsss"}, {}, {}, {}});
    expect(all_agree(entrants) && entrants[0].result->value == solver(registry, made, {}).value, "compare");
    expect(to_json(entrants, made).at("agree").flag(), "a comparison's JSON");
    expect(Scope{{Objective::minsum}, {Metric::l2}, true, false}.objection(made, Objective::minsum).empty(),
           "a scope");
    expect(tabulate_bounds(registry, made, {1, {"corner"}, {}, {}}).columns[0].invalid == 0,
           "the table of bounds");
    expect(!audit(registry.bounds.at("corner"), {20, {}, {}, {}}).counterexample, "audit");
}

void decide(const Registry& registry) {
    const Instance instance = load_instance("example-4.1").instance;
    const Frontier frontier = find_frontier(registry, instance, {"sieve", {}, {}});
    expect(ideal_of(frontier.segments) == Outcome{49, 382}, "the frontier");
    expect(to_json(frontier, instance).at("status").text() == "optimal", "a frontier's JSON");
    const ProjectResult projection = project(registry, instance, {{39.87, 388.73}, {0.8, 0.2}, Outcome{46, 407}});
    expect(is_close(to_json(projection, instance).at("W").number(), 388.74), "a projection");

    Dialogue dialogue(std::make_shared<const Landscape>(registry, instance, plan_dialogue(registry, instance)));
    for (int turn = 0; turn < 50 && !dialogue.is_finished(); ++turn) dialogue.answer("");
    const Instance& same = dialogue.landscape().instance();
    const Json stored = SavedDialogue::of(dialogue, fingerprint(same)).to_json();
    expect(SavedDialogue::read(stored).resume(registry, instance).is_finished(), "a stored dialogue");

    reports::Scene scene{instance, "a title", "a summary"};
    scene.mark("site", "mine", projection.site.location);
    scene.show(frontier);
    expect(scene.instance.size() == 6 && scene.nearest().size() == 3, "a scene");
    expect(reports::to_html(scene).find("a summary") != std::string::npos, "a page");
}

void use_the_solvers(const Registry& registry) {
    std::istringstream in;
    std::ostringstream out;
    expect(run_command_line(registry, {"model", "example-3.1", "--keep-sense"}, {in, out, std::cerr}) == 0,
           "the command line");
    const lp::Model model = lp::read_mps(out.str());
    expect(is_close(mip::solve(model, mip::strategy_from()).objective, 29), "branch and bound");
    expect(lp::Simplex(model).solve() == Status::optimal, "the simplex method");
}

}  // namespace

int main() {
    Registry registry = default_registry();
    registry.methods.add(
        {"vertex", "a test", "A vertex.", "O(N)", Guarantee::none, {}, {}, false, false, first_vertex});
    registry.bounds.add({"corner", "a test", "The farthest corner.", farthest_corner, Bound::Kind::upper});
    solve_and_check(registry);
    decide(registry);
    use_the_solvers(registry);
    std::cout << Json::object({{"failures", failures}}).dump() << '\n';
}
