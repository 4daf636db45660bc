#pragma once

#include <string>

namespace nimby {

/// A system library that is loaded when it is first needed, so that commands without it start no slower. It stays
/// loaded. Throws an InputError if it, or a function in it, is missing.
class SharedLibrary {
public:
    /// `purpose` completes "is needed for".
    SharedLibrary(const char* file, const std::string& purpose);

    [[nodiscard]] void* address_of(const char* symbol) const;

private:
    void* handle_;
};

/// The function `name` of a SharedLibrary, with the type that its header declares.
#define NIMBY_FUNCTION(library, name) reinterpret_cast<decltype(&(name))>((library).address_of(#name))

}  // namespace nimby
