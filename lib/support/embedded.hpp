#pragma once

#include <span>
#include <string_view>

namespace nimby {

/// A file of the source tree that is compiled into the program, so that it runs without the checkout.
struct EmbeddedFile {
    std::string_view path;  ///< Relative to the top of the source tree.
    std::string_view contents;
};

/// The files in `datasets/`.
std::span<const EmbeddedFile> embedded_datasets();

/// The files in `papers/`.
std::span<const EmbeddedFile> embedded_papers();
/// The HTML, CSS and JavaScript of the reports.
std::span<const EmbeddedFile> embedded_web();

}  // namespace nimby
