#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace nimby {

/// Bad input or usage. The message is written for the person who supplied the input.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Throws an InputError with a formatted message.
template <class... Values>
[[noreturn]] void refuse(fmt::format_string<Values...> message, Values&&... values) {
    throw InputError(fmt::format(message, std::forward<Values>(values)...));
}

/// Runs `work`, and puts `place` (a file, an option) in front of the message of any InputError it throws.
template <class Work>
auto in_context(std::string_view place, Work&& work) {
    try {
        return std::forward<Work>(work)();
    } catch (const InputError& error) {
        refuse("{}: {}", place, error.what());
    }
}

}  // namespace nimby
