#include "dsp/thiran.h"

#include <cstddef>

namespace teasel::dsp {

std::vector<double> thiran_denominator(int order, double fraction, int prototype_order) {
    std::vector<double> a(static_cast<std::size_t>(order) + 1, 1.0);
    // The ratio of neighbours, since the closed form's binomials overflow at high orders.
    for (int k = 0; k < order; ++k) {
        a[k + 1] = -a[k] * (prototype_order - k) * (fraction + k) /
                   ((k + 1) * (prototype_order + fraction + k + 1));
    }
    return a;
}

}  // namespace teasel::dsp
