#include "dsp/dispersion/allpass_dispersion.h"

#include <doctest/doctest.h>

#include "dsp/dispersion/allpass_comb.h"
#include "dsp/history.h"
#include "tests/dsp/dispersion/strings.h"
#include "tests/dsp/ticks.h"

namespace teasel::dsp {
namespace {

using namespace test;

double notch_db(const AllpassDispersion& design, StiffString string, double band) {
    return worst_notch_db(
        string, band, [&](double frequency) { return (1.0 - design.response(frequency)) / 2.0; });
}

TEST_CASE("the allpass comb passes the 14 dB of the paper's strings") {
    for (const StiffString string : {paper_c1, paper_c2, paper_c4, paper_d5}) {
        CAPTURE(string.fundamental * paper_rate);
        CHECK(notch_db(design_allpass_dispersion(string, paper_band), string, paper_band) > 40);
    }
}

TEST_CASE("the allpass is stable and bounded for any key, stiffness and sample rate") {
    at_every_extreme([](StiffString string, double band) {
        const AllpassDispersion design = design_allpass_dispersion(string, band);
        CHECK(notch_db(design, string, band) > 14);
        CHECK(std::ssize(design.sections) <= max_dispersion_sections);
        CHECK(std::ranges::all_of(design.sections, [](AllpassSection section) {
            return section.a2 < 1 && std::abs(section.a1) < 1 + section.a2;
        }));
    });
}

TEST_CASE("the running allpass comb has the response of its design") {
    const AllpassDispersion design = design_allpass_dispersion(paper_c2, paper_band);
    Signal impulse(4096);
    impulse[0] = 1;
    History input(1024);
    AllpassComb comb;
    const Signal output = by_ticks(impulse, [&](Tick tick, std::size_t) {
        std::ranges::copy(tick, input.now());
        comb.filter(design, input.now(), tick);
        comb.advance();
        input.advance();
        return tick;
    });

    for (const double number : {1.0, 1.5, 40.0, 77.3, 190.0}) {
        const double frequency = paper_c2.partial(number);
        std::complex<double> response = 0;
        for (int n = 0; n < std::ssize(output); ++n) {
            response += double{output[n]} * std::polar(1.0, -2 * std::numbers::pi * frequency * n);
        }
        CHECK(std::abs(response - (1.0 - design.response(frequency)) / 2.0) < 1e-5);
    }
}

}  // namespace
}  // namespace teasel::dsp
