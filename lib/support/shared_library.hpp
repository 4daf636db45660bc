#pragma once

#include <string>

namespace nimby {

/// A system library that is loaded when it is first needed, so that commands without it start no slower. It stays
/// loaded. Throws an InputError if it, or a function in it, is missing.
class SharedLibrary {
public:
    /// Global symbols would take the place of those of any copy that the process loads later, as a Python wheel
    /// with its own PROJ does. Only a library whose plug-ins look for them there may have them.
    enum class Symbols : bool { local, global };

    /// `purpose` completes "is needed for".
    SharedLibrary(const char* file, const std::string& purpose, Symbols symbols = Symbols::local);

    [[nodiscard]] void* address_of(const char* symbol) const;

private:
    void* handle_;
};

/// The function `name` of a SharedLibrary, with the type that its header declares.
#define NIMBY_FUNCTION(library, name) reinterpret_cast<decltype(&(name))>((library).address_of(#name))

}  // namespace nimby
