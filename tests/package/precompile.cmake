# Most of an unoptimised build goes on reading the standard headers, so this reads them once.
function(precompile_standard_headers)
    target_precompile_headers(teasel_engine PRIVATE
        <algorithm> <array> <atomic> <cmath> <complex> <functional> <map> <memory> <mutex>
        <numbers> <numeric> <optional> <ranges> <span> <stdexcept> <string> <thread> <vector>)
    get_target_property(headers teasel_engine PRECOMPILE_HEADERS)
    target_precompile_headers(teasel_dsp PRIVATE ${headers})
endfunction()
cmake_language(DEFER CALL precompile_standard_headers)
