#include "nimby/lib/support/shared_library.hpp"

#include <dlfcn.h>

#include "nimby/lib/support/error.hpp"

namespace nimby {

SharedLibrary::SharedLibrary(const char* file, const std::string& purpose, Symbols symbols)
    : handle_(dlopen(file, RTLD_LAZY | (symbols == Symbols::global ? RTLD_GLOBAL : RTLD_LOCAL))) {
    if (handle_ == nullptr) refuse("{} is needed for {}, and could not be loaded: {}", file, purpose, dlerror());
}

void* SharedLibrary::address_of(const char* symbol) const {
    void* address = dlsym(handle_, symbol);
    if (address == nullptr) refuse("a system library is too old: {}", dlerror());
    return address;
}

}  // namespace nimby
