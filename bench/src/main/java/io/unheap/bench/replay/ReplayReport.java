package io.unheap.bench.replay;

import io.unheap.bench.cli.Units;
import io.unheap.bench.report.Chart;
import io.unheap.bench.report.Chart.Axis;
import io.unheap.bench.report.Chart.Form;
import io.unheap.bench.report.Chart.Point;
import io.unheap.bench.report.Chart.Series;
import io.unheap.bench.report.Chart.Unit;
import io.unheap.bench.report.Origin;
import io.unheap.bench.report.Report;
import io.unheap.bench.report.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A replay's result as a report. */
final class ReplayReport {
    private static final Axis RATE = Axis.linear("events per second");
    private static final List<String> PERCENTILES = List.of("p50", "p99", "p99.9", "max");

    private ReplayReport() {}

    static Report of(ReplayResult result, Origin origin) {
        List<String> preface =
                new ArrayList<>(List.of(Units.count(result.events()) + " events from " + result.source()));
        result.skipped().forEach((scheme, why) -> preface.add(scheme + " is left out: " + why));
        String unpaced = "the median of the passes at full speed";
        List<Chart> charts = List.of(
                new Chart(
                        Form.BARS,
                        "Throughput",
                        unpaced,
                        Axis.linear("scheme"),
                        RATE,
                        series(result, run -> List.of(Point.at(0, (double) run.eventsPerSecond())))),
                new Chart(
                        Form.LINES,
                        "Latency by percentile",
                        "from when an event was due, at " + Units.count(result.pacedRate()) + " a second",
                        Axis.categories("percentile", PERCENTILES),
                        Axis.logarithmic("latency", Unit.NANOSECONDS),
                        series(result, ReplayReport::latencies)),
                new Chart(
                        Form.POINTS,
                        "Throughput against peak garbage",
                        unpaced,
                        Axis.logarithmic("peak garbage", Unit.BYTES),
                        RATE,
                        series(
                                result,
                                run -> run.scheme().equals(Measurement.JDK)
                                        ? List.of()
                                        : List.of(Point.at(
                                                (double) run.peakGarbageBytes(), (double) run.eventsPerSecond())))));
        Section section =
                new Section("Runs", List.of(), ReplayText.table(result).cells(), charts);
        return new Report("Unheap replay", origin, preface, List.of(section));
    }

    private static List<Point> latencies(Run run) {
        Run.Latency latency = run.latency();
        double[] nanos = {
            (double) latency.p50Nanos(),
            (double) latency.p99Nanos(),
            (double) latency.p999Nanos(),
            (double) latency.maxNanos()
        };
        return IntStream.range(0, nanos.length)
                .mapToObj(i -> Point.at(i, nanos[i]))
                .toList();
    }

    private static List<Series> series(ReplayResult result, Function<Run, List<Point>> points) {
        return result.runs().stream()
                .map(run -> new Series(
                        run.scheme(), run.scheme().equals(Measurement.JDK) ? null : run.scheme(), points.apply(run)))
                .filter(series -> !series.points().isEmpty())
                .toList();
    }
}
