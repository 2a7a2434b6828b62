// The greatest of the last few values.
#pragma once

#include <algorithm>

namespace teasel::dsp {

class RecentPeak {
public:
    /// Looks back over one to two times `count` values, and keeps no trace of older ones.
    float follow(float value, int count) noexcept {
        if (++heard_ > count) {
            older_ = newer_;
            newer_ = 0;
            heard_ = 1;
        }
        newer_ = std::max(newer_, value);
        return std::max(older_, newer_);
    }

private:
    float older_ = 0;
    float newer_ = 0;
    int heard_ = 0;
};

}  // namespace teasel::dsp
