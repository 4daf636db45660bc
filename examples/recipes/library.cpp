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
    } catch (const nimby::InputError& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
