#pragma once

#include <string>
#include <string_view>

namespace nimby {

inline bool is_gzip(std::string_view bytes) {
    return bytes.starts_with("\x1F\x8B");
}

inline bool is_zip(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04");
}

/// Unpacks through zlib, which is loaded on first use. Throws an InputError if the bytes are damaged or cut short,
/// and as soon as the part read so far passes the limit on unpacking.
std::string gunzip(std::string_view bytes);

/// Throws an InputError if so many packed bytes may not unpack to so many; see limits.hpp.
void require_modest_unpacking(std::size_t packed, std::size_t unpacked);

}  // namespace nimby
