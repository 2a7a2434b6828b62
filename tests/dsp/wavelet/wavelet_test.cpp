#include "dsp/wavelet/wavelet.h"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "dsp/wavelet/band_edges.h"
#include "dsp/wavelet/cosine_bank.h"
#include "tests/support/signals.h"

namespace teasel::test {
namespace {

using dsp::Series;
using std::numbers::pi;

const Series warped_edges{2.0, 0.7, 0.45, 0.15};

Series noise(std::size_t size) {
    const Signal signal = white_noise(size, 1);
    return {signal.begin(), signal.end()};
}

double difference_db(Series actual, const Series& wanted) {
    REQUIRE(actual.size() == wanted.size());
    for (std::size_t n = 0; n < actual.size(); ++n) actual[n] -= wanted[n];
    return 10 * std::log10(dsp::sum_of_squares(actual) / dsp::sum_of_squares(wanted) + 1e-40);
}

Series channel_of(const Series& blocks, std::size_t period, std::size_t p) {
    Series channel;
    for (std::size_t n = p; n < blocks.size(); n += period) channel.push_back(blocks[n]);
    return channel;
}

void check_round_trip(std::size_t period, std::size_t length, dsp::Wavelet wavelet) {
    const Series signal = noise(period * length);
    Series blocks = signal;
    dsp::CosineBank bank(period);
    bank.forward(blocks);
    double energy = 0;
    for (std::size_t p = 0; p < period; ++p) {
        const dsp::Subbands subbands = wavelet.forward(channel_of(blocks, period, p));
        for (const Series& subband : subbands) energy += dsp::sum_of_squares(subband);
        const Series channel = wavelet.inverse(subbands);
        for (std::size_t m = 0; m < length; ++m) blocks[m * period + p] = channel[m];
    }
    bank.inverse(blocks);
    CHECK(std::abs(energy / dsp::sum_of_squares(signal) - 1) < 1e-5);
    CHECK(difference_db(blocks, signal) < -100);
}

TEST_CASE("both harmonic-band transforms keep energy and reconstruct to -100 dB") {
    for (const std::size_t period : {10, 11, 97, 100, 441, 1599, 1600}) {
        const std::size_t length = period < 100 ? 803 : period < 1000 ? 64 : 21;
        CAPTURE(period);
        check_round_trip(period, length, dsp::Wavelet(length, 4));
        check_round_trip(period, length, dsp::Wavelet(length, warped_edges));
    }
    for (const std::size_t length : {1, 2, 3, 7}) {
        CAPTURE(length);
        check_round_trip(10, length, dsp::Wavelet(length, 4));
        check_round_trip(11, length, dsp::Wavelet(length, warped_edges));
    }
}

TEST_CASE("a partial is constant in its own two channels, and absent from the others") {
    for (const std::size_t period : {20, 21}) {
        Series blocks(8 * period);
        for (std::size_t n = 0; n < blocks.size(); ++n) {
            blocks[n] =
                std::cos(2 * pi * 3 * static_cast<double>(n) / static_cast<double>(period) + 1);
        }
        dsp::CosineBank(period).forward(blocks);
        const std::span inner = std::span(blocks).subspan(period, 6 * period);
        CHECK(inner[5] * inner[5] + inner[6] * inner[6] == doctest::Approx(0.5 * period));
        for (std::size_t n = 0; n < inner.size(); ++n) {
            const std::size_t p = n % period;
            CHECK(std::abs(inner[n] - (p == 5 || p == 6 ? inner[p] : 0)) < 1e-9);
        }
    }
}

TEST_CASE("the Laguerre transform is the expansion that a chain of allpasses gives") {
    for (const double warp : {-0.5, -0.1, 0.3, 0.5}) {
        const Series signal = noise(248);
        Series sequence(signal.size(), std::sqrt(1 - warp * warp));
        for (std::size_t n = 1; n < sequence.size(); ++n) sequence[n] = warp * sequence[n - 1];
        Series terms(dsp::laguerre_terms(signal.size(), warp));
        for (double& term : terms) {
            term = std::inner_product(signal.begin(), signal.end(), sequence.begin(), 0.0);
            double state = 0;
            for (double& value : sequence) {
                const double in = value;
                value = state - warp * in;
                state = in + warp * value;
            }
        }
        CAPTURE(warp);
        CHECK(difference_db(dsp::Laguerre(signal.size(), terms.size(), warp).transform(signal),
                            terms) < -120);
    }
}

TEST_CASE("the warps are those of equations 7 to 10") {
    const auto theta = [](double omega, double d) {
        return omega + 2 * std::atan(d * std::sin(omega) / (1 - d * std::cos(omega)));
    };
    const Series d = dsp::warps_for(warped_edges);
    CHECK(d[0] == doctest::Approx(std::tan((pi - 2 * warped_edges[0]) / 4)));
    CHECK(d[1] == doctest::Approx(std::tan(pi / 4 - theta(warped_edges[1], d[0]))));
    CHECK(d[2] ==
          doctest::Approx(std::tan(pi / 4 - theta(2 * theta(warped_edges[2], d[0]), d[1]))));
    for (const double warp : dsp::warps_for(Series{pi / 2, pi / 4, pi / 8}))
        CHECK(std::abs(warp) < 1e-12);
    CHECK(dsp::reachable(warped_edges));
    CHECK_FALSE(dsp::reachable(Series{0.3}));
    CHECK_FALSE(dsp::reachable(Series{1.5, 1.5}));
}

TEST_CASE("a sine's power crosses from one level to the next within 1% of each warped edge") {
    constexpr std::size_t size = 4096;
    dsp::Wavelet wavelet(size, warped_edges);
    const auto share_above = [&](std::size_t edge, double radians) {
        Series sine(size);
        for (std::size_t n = 0; n < size; ++n) {
            const auto time = static_cast<double>(n);
            sine[n] = std::sin(pi * time / size) * std::sin(radians * time);
        }
        const dsp::Subbands subbands = wavelet.forward(sine);
        double above = 0;
        for (std::size_t n = 0; n <= edge; ++n) above += dsp::sum_of_squares(subbands[n]);
        return above / dsp::sum_of_squares(sine);
    };
    for (std::size_t edge = 0; edge < warped_edges.size(); ++edge) {
        CAPTURE(edge);
        CHECK(share_above(edge, 0.99 * warped_edges[edge]) < 0.5);
        CHECK(share_above(edge, 1.01 * warped_edges[edge]) > 0.5);
        CHECK(share_above(edge, 0.5 * warped_edges[edge]) < 1e-6);
    }
}

TEST_CASE("fitted edges close in on a peak between the partials") {
    const Series peak = dsp::edges_at(std::vector{6, 11});
    Series power(1024, 1);
    for (std::size_t k = 0; k < power.size(); ++k) {
        const double radians = pi * (static_cast<double>(k) + 0.5) / 1024;
        if (radians < peak[0] && radians > peak[1]) power[k] = 100;
    }
    const dsp::EdgeFit fit = dsp::fit_edges(power, 3, pi / 16);
    CHECK(fit.steps[0] == 6);
    CHECK(fit.steps[1] == 11);
    CHECK(fit.gain_db > 5);
}

}  // namespace
}  // namespace teasel::test
