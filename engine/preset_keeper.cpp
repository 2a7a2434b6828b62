#include "engine/preset_keeper.h"

#include <utility>

namespace teasel {

void overlay(Preset& current, const Preset& preset) {
    Preset next = preset;
    if (!next.instrument) {
        next.instrument = current.instrument;
        next.timbres.instrument = current.timbres.instrument;
    }
    if (!next.midi_map) next.midi_map = current.midi_map;
    current = std::move(next);
}

PresetKeeper::PresetKeeper(const EngineConfig& config)
    : programs_(config.programs),
      current_{.name = config.preset_name,
               .settings = config.settings,
               .instrument = config.instrument,
               .timbres = config.timbres,
               .midi_map = config.midi_map} {}

const Preset* PresetKeeper::choose_program(int number) noexcept {
    const auto found = programs_.find(number);
    if (found == programs_.end()) return nullptr;
    turns_[number - 1].store(++turn_, std::memory_order_relaxed);
    program_.store(static_cast<std::uint8_t>(number), std::memory_order_relaxed);
    revision_.fetch_add(1, std::memory_order_release);
    return &found->second;
}

Preset PresetKeeper::current() {
    const std::scoped_lock lock(mutex_);
    catch_up();
    return current_;
}

bool PresetKeeper::update(EngineConfig& config) {
    const std::uint32_t latest = revision();
    if (std::exchange(updated_to_, latest) == latest) return false;
    apply_preset(config, current());
    return true;
}

// In the order that they were chosen, since each may keep a part of the one before.
void PresetKeeper::catch_up() {
    std::map<std::uint64_t, const Preset*> chosen;
    for (const auto& [number, preset] : programs_) {
        if (const std::uint64_t turn = turns_[number - 1].exchange(0, std::memory_order_relaxed))
            chosen.emplace(turn, &preset);
    }
    for (const auto& [turn, preset] : chosen) overlay(current_, *preset);
}

}  // namespace teasel
