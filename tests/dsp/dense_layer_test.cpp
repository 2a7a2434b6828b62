#include "dsp/dense_layer.h"

#include <doctest/doctest.h>

#include "dsp/simd/aligned_vector.h"
#include "tests/support/measures.h"
#include "tests/support/simd_targets.h"

namespace teasel::dsp {
namespace {

using namespace test;

TEST_CASE("a dense layer matches plain sums on every target") {
    constexpr int inputs = 37;
    constexpr int outputs = 6;
    const Signal values = white_noise(inputs * dense_cases, 1, 1);
    const Signal weights = white_noise(inputs * outputs, 1, 2);
    const Signal biases = white_noise(outputs, 1, 3);
    Signal wanted;
    for (int row = 0; row < outputs; ++row) {
        for (int n = 0; n < dense_cases; ++n) {
            double sum = biases[row];
            for (int i = 0; i < inputs; ++i)
                sum += double{weights[row * inputs + i]} * values[i * dense_cases + n];
            wanted.push_back(static_cast<float>(sum));
        }
    }
    on_every_simd_target([&] {
        AlignedFloats out(wanted.size());
        dense_layer(AlignedFloats(values.begin(), values.end()), weights.data(), biases,
                    out.data());
        CHECK(error_db(out, wanted) < -120);
    });
}

}  // namespace
}  // namespace teasel::dsp
