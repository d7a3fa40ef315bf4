package io.unheap.bench.cli;

import java.util.Locale;

/** Counts, times and estimates as they stand in a sentence. */
public final class Wording {
    private Wording() {}

    /** Returns {@code 1 thread} or {@code 2 threads}. */
    public static String plural(long count, String noun) {
        return Units.count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** Returns {@code 45 s} or {@code 2 min 5 s}. */
    public static String duration(long millis) {
        long seconds = Math.ceilDiv(Math.max(0, millis), 1000);
        return seconds < 60 ? seconds + " s" : seconds / 60 + " min " + seconds % 60 + " s";
    }

    /** Returns a share as {@code 12.5%}. */
    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    /** Returns a ratio as {@code 1.25x}. */
    public static String times(double ratio) {
        return String.format(Locale.ROOT, "%.2fx", ratio);
    }
}
