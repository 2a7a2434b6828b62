#include "engine/hearing/key_network.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include <nlohmann/json.hpp>

#include "dsp/decibels.h"
#include "dsp/simd/vectorised.h"
#include "engine/support/embedded_file.h"

namespace teasel {
namespace {

constexpr auto files = std::to_array<EmbeddedFile>({
#include "embedded/hearing.inc"
});

}  // namespace

KeyNetwork::Model KeyNetwork::read_model() {
    const auto file = nlohmann::json::parse(files.front().contents);
    Model model;
    for (const auto& tap : file["taps"]) model.taps.push_back({tap[0], tap[1], tap[2]});
    for (const auto& mean : file["means"]) model.means.push_back({mean[0], mean[1]});
    for (const auto& layer : file["layers"]) {
        Layer& own = model.layers.emplace_back();
        for (const auto& row : layer["weights"])
            own.weights.insert(own.weights.end(), row.begin(), row.end());
        layer["biases"].get_to(own.biases);
    }
    return model;
}

const KeyNetwork::Model& KeyNetwork::built_in() {
    static const Model model = read_model();
    return model;
}

KeyNetwork::KeyNetwork() : model_(built_in()) {
    values_.emplace_back(lanes * (model_.taps.size() + model_.means.size() + 1));
    for (const Layer& layer : model_.layers) values_.emplace_back(lanes * layer.biases.size());
}

std::span<const float> KeyNetwork::answers() noexcept {
    for (std::size_t index = 0; index < model_.layers.size(); ++index) {
        const auto& [weights, biases] = model_.layers[index];
        const std::span out(values_[index + 1]);
        dsp::dense_layer(values_[index], weights.data(), biases, out.data());
        if (index + 1 == model_.layers.size()) break;
        dsp::vectorised([out] {
            for (float& value : out) value = dsp::greater(value, 0);
        });
    }
    return values_.back();
}

}  // namespace teasel
