#include "nimby/apps/cli/command_line.hpp"

int main(int argc, char** argv) {
    return nimby::run_command_line(nimby::default_registry(), argc, argv);
}
