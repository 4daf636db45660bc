#pragma once

#include "nimby/apps/reports/pins.hpp"

/// The parts of the page that are plain HTML, and so can be read and printed with no script.
namespace nimby::reports {

/// With "the towns" in place of the name that the layer of INPUT has in rules.
std::string without_input(std::string text);

/// The answer in a sentence or two, as text.
std::string lead_of(const Scene& scene);

/// Each row starts with its pin, as a button whose `data-pin` is the label. It is empty if there are no pins.
std::string table_html(const PinTable& table, const Scene& scene);

/// The sections on the data, the rules, what is proven, and how to repeat the run.
std::string summary_html(const Scene& scene);

}  // namespace nimby::reports
