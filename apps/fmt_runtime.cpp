// The compiled part of fmt, for the program alone. With it, the program loads neither libfmt nor the libstdc++
// that libfmt needs, and starts in half the time. Anything missing here still comes from libfmt.

#include <fmt/format-inl.h>

#if FMT_VERSION / 10000 == 9
template fmt::detail::dragonbox::decimal_fp<float> fmt::detail::dragonbox::to_decimal(float) noexcept;
template fmt::detail::dragonbox::decimal_fp<double> fmt::detail::dragonbox::to_decimal(double) noexcept;
template std::locale fmt::detail::locale_ref::get<std::locale>() const;
template fmt::detail::thousands_sep_result<char> fmt::detail::thousands_sep_impl(locale_ref);
template char fmt::detail::decimal_point_impl(locale_ref);
#endif
