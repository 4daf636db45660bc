// Calls the library without its command line.
#include <iostream>
#include <nimby/nimby.hpp>

int main() {
    try {
        const nimby::Registry registry = nimby::default_registry();
        const nimby::Instance instance = nimby::load_instance("jutland").instance;
        const nimby::Result result =
            nimby::solve(registry, instance, {.method = "sieve", .run = {.time_limit = 60}});
        const nimby::Frontier frontier = nimby::find_frontier(registry, instance);
        std::cout << result.value << " is the end of " << frontier.segments.size() << " segments\n";

        const nimby::Problem problem =
            nimby::load_problem("example-4.1", {.layers = nimby::layer_specs({"boundary"}, {"input=20"}, {})})
                .problem;
        const nimby::Result best = nimby::solve(registry, problem, {.shortlist = nimby::Shortlist{3, 15}});
        const nimby::Land land = nimby::find_land(problem);
        std::cout << best.alternatives.size() << " sites in an area of " << land.area << '\n';

        const nimby::Problem windy = nimby::with_words(problem, {.wind = "270,0.4", .require = {"minsum<=600"}});
        const nimby::Goal goal = nimby::goal_named(windy, registry.criteria, "", "maximin=1,minimax=0.2");
        const nimby::Result mixed = nimby::solve(registry, windy, {.goal = goal});
        std::cout << "the best mix is " << mixed.value << '\n';
    } catch (const nimby::InputError& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
