#include "dsp/fft.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <numbers>

namespace teasel::dsp {
namespace {

TEST_CASE("a delayed impulse has linear phase, and comes back times the size") {
    constexpr std::size_t size = 64;
    RealFft fft(size);
    fft.samples()[3] = 1;
    fft.forward();
    for (double k = 0; const auto bin : fft.bins()) {
        CHECK(std::abs(bin - std::polar(1.0, -2 * std::numbers::pi * 3 * k++ / size)) < 1e-12);
    }

    std::ranges::fill(fft.samples(), 9);
    fft.inverse();
    for (std::size_t n = 0; n < size; ++n) {
        CHECK(std::abs(fft.samples()[n] - (n == 3 ? size : 0)) < 1e-12);
    }
}

}  // namespace
}  // namespace teasel::dsp
