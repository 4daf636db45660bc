#include "nimby/lib/support/shared_library.hpp"

#include <dlfcn.h>

#include "nimby/lib/support/error.hpp"

namespace nimby {

// The symbols are global because Open MPI's own plug-ins look for them there.
SharedLibrary::SharedLibrary(const char* file, const std::string& purpose)
    : handle_(dlopen(file, RTLD_LAZY | RTLD_GLOBAL)) {
    if (handle_ == nullptr) refuse("{} is needed for {}, and could not be loaded: {}", file, purpose, dlerror());
}

void* SharedLibrary::address_of(const char* symbol) const {
    void* address = dlsym(handle_, symbol);
    if (address == nullptr) refuse("a system library is too old: {}", dlerror());
    return address;
}

}  // namespace nimby
