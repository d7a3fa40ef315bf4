package io.unheap.bench.study;

import io.unheap.bench.lab.Estimate.Ratio;
import java.util.Locale;

/** What the data say of a paper's finding. Of several parts, the earliest constant among them is the whole's. */
enum ClaimVerdict {
    /** A cell that it rests on has no result. */
    NOT_MEASURED,
    /** The finding is about more cores than this machine has. */
    NEEDS_MORE_CORES,
    NOT_REPRODUCED,
    /** The data fit both the finding and its opposite. */
    WITHIN_NOISE,
    REPRODUCED;

    /** Judges that a quantity, known to lie from {@code low} to {@code high}, lies from {@code least} to {@code most}. */
    static ClaimVerdict of(double low, double high, double least, double most) {
        if (low >= least && high <= most) {
            return REPRODUCED;
        }
        return high < least || low > most ? NOT_REPRODUCED : WITHIN_NOISE;
    }

    static ClaimVerdict atLeast(Ratio ratio, double least) {
        return of(ratio.low(), ratio.high(), least, Double.POSITIVE_INFINITY);
    }

    /** Judges a figure that has no interval, by where it clearly holds and where it clearly fails, in either order. */
    static ClaimVerdict between(double figure, double holdsFrom, double failsFrom) {
        double progress = (figure - failsFrom) / (holdsFrom - failsFrom);
        if (progress >= 1) {
            return REPRODUCED;
        }
        return progress <= 0 ? NOT_REPRODUCED : WITHIN_NOISE;
    }

    ClaimVerdict and(ClaimVerdict other) {
        return compareTo(other) <= 0 ? this : other;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
