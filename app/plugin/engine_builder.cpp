#include "app/plugin/engine_builder.h"

#include <fftw3.h>

#include <algorithm>
#include <utility>

#include "app/plugin/ports.h"
#include "engine/midi/note_numbers.h"
#include "engine/parts/separator.h"
#include "engine/settings/instrument.h"
#include "io/preset/profile_file.h"

namespace teasel::plugin {
namespace {

Instrument instrument_called(std::string_view name) {
    const auto table = instrument_table();
    const auto row = std::ranges::find(table, name, &InstrumentInfo::name);
    return row != table.end() ? row->id : Instrument::harmonic;
}

double lookahead_seconds(const Setup& setup) noexcept {
    return setup.lookahead_ms / 1000.0;
}

}  // namespace

int Setup::latency(double sample_rate) const noexcept {
    // The default MIDI map would allocate.
    return latency_of({.sample_rate = sample_rate,
                       .held_hz = {},
                       .allpass_order = {},
                       .lookahead = lookahead_seconds(*this),
                       .settings = {},
                       .timbres = {},
                       .midi_map = {}});
}

EngineConfig Choices::config(const ProfileFiles& files) const {
    const auto profile = [&](std::size_t slot, std::span<const std::string_view> menu) {
        const SharedProfile builtin = builtin_profile(menu[profiles[slot]]);
        return builtin ? builtin : files[slot].profile;
    };
    EngineConfig config;
    config.instrument = instrument_called(instrument_menu()[profiles[instrument_slot]]);
    config.timbres = {.instrument = profile(instrument_slot, instrument_menu()),
                      .target = profile(target_slot, target_menu()),
                      .second_target = profile(second_target_slot, target_menu())};
    if (!midi_controls) config.midi_map.clear();
    return config;
}

EngineBuilder::EngineBuilder(Log log, double sample_rate, int channels)
    : log_(std::move(log)), sample_rate_(sample_rate), channels_(channels) {
    // The host and its other plugins may plan transforms too, and know nothing of our lock.
    fftw_make_planner_thread_safe();
    fftwf_make_planner_thread_safe();
}

bool EngineBuilder::post(std::size_t slot, std::string_view path) noexcept {
    FileRequest request{slot, {}};
    path.copy(request.path.data(), request.path.size() - 1);
    return file_requests_.try_push(request);
}

void EngineBuilder::work() noexcept {
    const std::scoped_lock lock(mutex_);
    if (offline_.load()) return;
    log_.attempt([this] {
        answer_requests();
        for (const auto& known : engines_) {
            if (const auto engine = known.lock()) engine->control();
        }
    });
}

void EngineBuilder::serve() noexcept {
    const std::scoped_lock lock(mutex_);
    log_.attempt([this] { answer_requests(); });
}

EngineLoan EngineBuilder::start_again(const EngineRequest& request,
                                      const Choices& choices) noexcept {
    const std::scoped_lock lock(mutex_);
    EngineRequest dropped;
    static_cast<void>(engine_requests_.try_pop(dropped));
    log_.attempt([&] {
        read_requests();
        choices_ = choices;
        engines_current_ = true;  // The others are about to stop.
        build(request);
    });
    return built_.take();
}

ProfileFiles EngineBuilder::files() const {
    const std::scoped_lock lock(mutex_);
    return files_;
}

void EngineBuilder::restore(const ProfileFiles& files) {
    const std::scoped_lock lock(mutex_);
    files_ = files;
    engines_current_ = files_shown_ = false;
}

void EngineBuilder::read_requests() {
    while (chosen_.try_pop(choices_)) engines_current_ = false;
    for (FileRequest request; file_requests_.try_pop(request);) {
        // After a failure too, so that the host shows the file that is still in use.
        engines_current_ = files_shown_ = false;
        log_.attempt([&] {
            const std::string path = request.path.data();
            files_[request.slot] = {path, path.empty() ? nullptr : read_profile(path)};
        });
    }
}

void EngineBuilder::answer_requests() {
    built_.collect();
    std::erase_if(engines_, [](const auto& known) { return known.expired(); });

    read_requests();
    if (!std::exchange(engines_current_, true)) update_engines();
    if (!files_shown_) files_shown_ = shown_.send(std::make_unique<ProfileFiles>(files_));
    if (EngineRequest request; engine_requests_.try_pop(request)) build(request);
}

void EngineBuilder::build(const EngineRequest& request) {
    auto built = std::make_unique<Built>();
    log_.attempt([&] {
        EngineConfig config = choices_.config(files_);
        config.sample_rate = sample_rate_;
        config.channels = channels_;
        config.settings = request.settings;
        config.tuning_hz = request.setup.tuning_hz;
        config.lookahead = lookahead_seconds(request.setup);
        const double held_hz = note_hz(request.setup.note, config.tuning_hz);
        if (held_hz >= min_pitch_hz) config.held_hz = {held_hz};

        const auto engine = std::make_shared<Engine>(config);
        engines_.push_back(engine);
        built->engine = engine;
    });
    built_.send(std::move(built));
}

void EngineBuilder::update_engines() {
    const EngineConfig config = choices_.config(files_);
    for (const auto& known : engines_) {
        const auto engine = known.lock();
        if (!engine) continue;
        engine->set_instrument(config.instrument, config.timbres.instrument);
        engine->set_targets(config.timbres.target, config.timbres.second_target);
        engine->set_midi_map(config.midi_map);
    }
}

}  // namespace teasel::plugin
