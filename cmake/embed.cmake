# Writes OUTPUT, a source file in which nimby::FUNCTION() returns FILES with their paths relative to ROOT.
set(entries "")
foreach(file IN LISTS FILES)
  file(READ ${file} contents)
  file(RELATIVE_PATH path ${ROOT} ${file})
  string(APPEND entries "EmbeddedFile{\"${path}\", R\"embedded(${contents})embedded\"},\n")
endforeach()
file(WRITE ${OUTPUT} "#include <array>
#include \"nimby/lib/support/embedded.hpp\"
namespace nimby {
std::span<const EmbeddedFile> ${FUNCTION}() {
static const std::array files{${entries}};
return files;
}
}
")
