#include "nimby/lib/support/gzip.hpp"

#ifdef NIMBY_ZLIB_LIBRARY
#define ZLIB_CONST
#include <zlib.h>
#endif

#include <algorithm>
#include <memory>
#include <vector>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/shared_library.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby {

void require_modest_unpacking(std::size_t packed, std::size_t unpacked) {
    if (unpacked > limits::file_bytes)
        refuse("it unpacks to more than the limit of {} GiB", limits::file_bytes >> 30U);
    if (unpacked > limits::freely_unpacked_bytes && unpacked / limits::unpacking_ratio > packed)
        refuse("it unpacks past the limit of {} MiB or {} times its own size; if you trust it, unpack it first",
               limits::freely_unpacked_bytes >> 20U, limits::unpacking_ratio);
}

#ifdef NIMBY_ZLIB_LIBRARY

std::string gunzip(std::string_view bytes) {
    static const SharedLibrary zlib(NIMBY_ZLIB_LIBRARY, "gzip files");
    constexpr int gzip_window = 16 + MAX_WBITS;
    constexpr std::size_t block_bytes = std::size_t{1} << 18U;
    z_stream stream{};
    if (NIMBY_FUNCTION(zlib, inflateInit2_)(&stream, gzip_window, ZLIB_VERSION, sizeof stream) != Z_OK)
        throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, NIMBY_FUNCTION(zlib, inflateEnd));
    std::string text;
    std::vector<char> block(block_bytes);
    for (std::string_view rest = bytes;; heed_stop()) {
        const std::size_t offered = std::min(rest.size(), block_bytes);
        stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
        stream.avail_in = static_cast<uInt>(offered);
        stream.next_out = reinterpret_cast<Bytef*>(block.data());
        stream.avail_out = block_bytes;
        const int state = NIMBY_FUNCTION(zlib, inflate)(&stream, Z_NO_FLUSH);
        if (state == Z_BUF_ERROR) refuse("its gzip data end too soon; it may have been cut short");
        if (state != Z_OK && state != Z_STREAM_END)
            refuse("its gzip data are damaged: {}", stream.msg == nullptr ? "" : stream.msg);
        rest.remove_prefix(offered - stream.avail_in);
        require_modest_unpacking(bytes.size() - rest.size(), text.size() + block_bytes - stream.avail_out);
        text.append(block.data(), block_bytes - stream.avail_out);
        if (state != Z_STREAM_END) continue;
        // Several streams may follow each other, and zeros may pad the last.
        if (rest.find_first_not_of('\0') == std::string_view::npos) return text;
        NIMBY_FUNCTION(zlib, inflateReset)(&stream);
    }
}

#else

std::string gunzip(std::string_view /*bytes*/) {
    refuse("gzip files need zlib, and this nimby was built without it; unpack it first");
}

#endif

}  // namespace nimby
