package io.unheap.bench.cli;

import java.util.Locale;

/** Figures for people to read, the same in every locale. */
public final class Units {
    private Units() {}

    /** Returns a count with its thousands marked: {@code 91,997}. */
    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** Returns a size in binary units: {@code 1.50 MiB}. */
    public static String bytes(long bytes) {
        return bytes < 1024 ? bytes + " B" : scaled((double) bytes, 1024, " B", " KiB", " MiB", " GiB", " TiB");
    }

    /** Returns a time: {@code 12.3 us}. */
    public static String nanos(double nanos) {
        return scaled(nanos, 1000, " ns", " us", " ms", " s");
    }

    /** Returns a rate: {@code 4.56M}. */
    public static String rate(double perSecond) {
        return scaled(perSecond, 1000, "", "k", "M", "G");
    }

    /** Returns one figure as a multiple of another: {@code 1.50x}. */
    public static String ratio(long figure, long other) {
        return String.format(Locale.ROOT, "%.2fx", (double) figure / (double) other);
    }

    private static String scaled(double value, int step, String... units) {
        double shown = value;
        int unit = 0;
        for (; shown >= step && unit < units.length - 1; unit++) {
            shown /= step;
        }
        String digits = shown >= 100
                ? String.format(Locale.ROOT, "%.0f", shown)
                : shown >= 10 ? String.format(Locale.ROOT, "%.1f", shown) : String.format(Locale.ROOT, "%.2f", shown);
        return digits + units[unit];
    }
}
