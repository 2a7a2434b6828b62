// Stages that no gain needs are left out, and nothing shows it but the time saved.
#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "tests/engine/rig.h"

namespace teasel::test {
namespace {

TEST_CASE("a gain that leaves neutral in mid-note comes in cleanly, the first time and again") {
    struct Case {
        std::string others;
        std::string name;
    };
    // The first three wake the comb, and the last only the bank.
    const Case cases[] = {{"", "tone"}, {"", "even"}, {"", "partial.2"}, {"odd=-1", "partial.2"}};
    for (const double hz : {65.4, 440.0}) {
        const Signal note = synthesise({.hz = constant(hz), .seconds = 3.5, .top_hz = dull_hz});
        for (const auto& [others, name] : cases) {
            INFO(name, " with '", others, "' at ", hz);
            const Signal output =
                render({.hz = hz,
                        .settings = others,
                        .moves = {{0.3, name + "=off"}, {0.7, name + "=0"}, {3.1, name + "=off"}}},
                       note);
            for (const double from : {0.3, 3.1}) {
                const double settled = from + 0.02 + 3 / hz;
                CHECK(Change(note, output, settled, settled + 0.15).partial(2 * hz) < -40);
            }
            CHECK(peak_db(between(clicks(output, rate), rate, 0.25, 3.4)) - peak_db(note) < -55);
            CHECK(peak_db(output) - peak_db(note) < 2);
        }
    }
}

TEST_CASE("the least move of a gain changes the sound no more than it asks") {
    const Signal note = synthesise({.hz = constant(220)});
    const Signal output = render({.hz = 220, .moves = {{0.3, "partial.2=0.1"}}}, note);
    CHECK(peak_db(mixed(output, note, -1)) - peak_db(note) < -40);
}

TEST_CASE("at neutral, the pitch is still followed and shown") {
    const Take take = play({}, {synthesise({.hz = constant(220)})});
    CHECK(take.worst_cents(220, 0.2, 0.45) < 1);
    CHECK(take.reports[take.reports.size() / 2].status.confidence > 0.9F);
}

TEST_CASE("partials beyond a shortened bank keep their level") {
    constexpr double hz = 110;
    const Signal note = synthesise({.hz = constant(hz), .top_hz = 16000});
    for (const int muted : {2, 48, 64}) {
        CAPTURE(muted);
        const std::string setting = "partial." + std::to_string(muted) + "=off";
        const Change change(note, render({.hz = hz, .settings = setting}, note), 0.2, 0.4);
        CHECK(change.partial(muted * hz) < -40);
        for (const int k : {63, 65, 66, 80, 81, 82, 100, 140}) {
            CAPTURE(k);
            CHECK(std::abs(change.partial(k * hz)) < 0.3);
        }
    }
}

}  // namespace
}  // namespace teasel::test
