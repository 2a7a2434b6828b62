#include "dsp/noise/all_pole.h"

#include <doctest/doctest.h>

#include <cmath>

#include "tests/support/signals.h"
#include "tests/support/simd_targets.h"

namespace teasel::dsp {
namespace {

// Every coefficient counts, and their sum stays under 1, so it is stable.
AllPoleModel dense_model(std::size_t order) {
    AllPoleModel model{.denominator = {1}, .gain = 0.5};
    for (const float value : test::white_noise(order, 1)) {
        model.denominator.push_back(std::copysign(0.95 / static_cast<double>(order), value));
    }
    return model;
}

test::Signal sample_by_sample(const AllPoleModel& model, const test::Signal& input) {
    std::vector<double> output(input.size());
    for (std::size_t n = 0; n < input.size(); ++n) {
        output[n] = model.gain * input[n];
        for (std::size_t lag = 1; lag < model.denominator.size() && lag <= n; ++lag) {
            output[n] -= model.denominator[lag] * output[n - lag];
        }
    }
    return {output.begin(), output.end()};
}

test::Signal by_blocks(AllPoleFilter& filter, const AllPoleModel& model, test::Signal signal) {
    const AllPoleDesign design(model);
    for (std::size_t n = 0; n < signal.size(); n += all_pole_block) {
        filter.process(design, std::span(signal).subspan(n).first<all_pole_block>());
    }
    return signal;
}

TEST_CASE("the block all-pole filter matches the plain recursion on every target") {
    const test::Signal input = test::white_noise(2048, 1);
    const AllPoleModel resonant{.denominator = {1, -1.875, 0.984375}, .gain = 0.125};
    for (const auto& model : {resonant, dense_model(1), dense_model(17), dense_model(192)}) {
        const test::Signal wanted = sample_by_sample(model, input);
        test::on_every_simd_target([&] {
            AllPoleFilter filter(192);
            const test::Signal error = test::mixed(by_blocks(filter, model, input), wanted, -1);
            CHECK(test::level_db(error) - test::level_db(wanted) < -110);
        });
    }
}

TEST_CASE("an all-pole filter carries on exactly from another's history") {
    const test::Signal input = test::white_noise(160, 1);
    const AllPoleModel model = dense_model(64);
    AllPoleFilter first(64);
    AllPoleFilter second(64);
    by_blocks(first, model, input);
    second.set_history(first.history());
    CHECK(by_blocks(first, model, input) == by_blocks(second, model, input));
}

}  // namespace
}  // namespace teasel::dsp
