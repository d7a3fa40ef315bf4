package io.unheap.bench.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a chart shows. How it looks, colours included, is decided in one place: {@code report.js}. */
public record Chart(Form form, String title, String subtitle, Axis x, Axis y, List<Series> series) {
    /** The kinds of chart. */
    public enum Form {
        /** Marked points joined by lines. */
        LINES,
        /** Lines through many unmarked points. */
        CURVES,
        /** Marked points alone. */
        POINTS,
        /** A horizontal bar for each series, as long as its one point's {@code y}. */
        BARS,
        /** A labelled tile for each point, on two axes of categories. */
        TILES
    }

    /** How an axis writes its numbers. */
    public enum Unit {
        NUMBER,
        BYTES,
        NANOSECONDS
    }

    /** An axis. With categories, a point's coordinate is an index into them. */
    public record Axis(String label, Unit unit, boolean logarithmic, List<String> categories) {
        public static Axis linear(String label) {
            return new Axis(label, Unit.NUMBER, false, List.of());
        }

        /** Returns a logarithmic axis, on which anything below 1 byte or nanosecond is drawn at 1. */
        public static Axis logarithmic(String label, Unit unit) {
            return new Axis(label, unit, true, List.of());
        }

        public static Axis categories(String label, List<?> categories) {
            return new Axis(
                    label,
                    Unit.NUMBER,
                    false,
                    categories.stream().map(String::valueOf).toList());
        }
    }

    /**
     * A named run of points.
     *
     * @param scheme the id of the scheme whose colour it wears, or null if it stands for something else
     */
    public record Series(String name, @Nullable String scheme, List<Point> points) {}

    /** A point, with half the length of its error bar along {@code y}. */
    public record Point(double x, double y, double error, String label) {
        public static Point at(double x, double y) {
            return new Point(x, y, 0, "");
        }
    }

    /** Returns whether there is anything to draw. */
    public boolean hasPoints() {
        return series.stream().anyMatch(one -> !one.points().isEmpty());
    }
}
