package io.unheap.bench.replay;

import io.unheap.bench.cli.Units;
import io.unheap.bench.report.Chart;
import io.unheap.bench.report.Chart.Axis;
import io.unheap.bench.report.Chart.Form;
import io.unheap.bench.report.Chart.Point;
import io.unheap.bench.report.Chart.Series;
import io.unheap.bench.report.Chart.Unit;
import io.unheap.bench.report.Provenance;
import io.unheap.bench.report.Report;
import io.unheap.bench.report.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A replay's result as a report. */
final class ReplayReport {
    private static final Axis RATE = Axis.linear("events per second");

    private ReplayReport() {}

    static Report of(ReplayResult result, Provenance origin) {
        List<String> preface =
                new ArrayList<>(List.of(Units.count(result.events()) + " events from " + result.source()));
        if (result.crossed()) {
            preface.add(ReplayText.CROSSED);
        }
        String unpaced = "the median of the passes at full speed";
        Chart throughput = new Chart(
                Form.BARS,
                "Throughput",
                unpaced,
                Axis.linear("run"),
                RATE,
                series(result.withBooks(), run -> List.of(Point.at(0, (double) run.eventsPerSecond()))));
        Chart garbage = new Chart(
                Form.POINTS,
                "Throughput against peak garbage",
                unpaced,
                Axis.logarithmic("peak garbage", Unit.BYTES),
                RATE,
                series(
                        result.runs(),
                        run -> Contender.isScheme(run.scheme())
                                ? List.of(Point.at((double) run.peakGarbageBytes(), (double) run.eventsPerSecond()))
                                : List.of()));
        List<Section> sections = List.of(
                new Section(
                        "Runs",
                        ReplayText.notes(result),
                        ReplayText.throughput(result).cells(),
                        List.of(throughput, garbage)),
                times(result, "Service time", ReplayText.SERVICE, ReplayRun::serviceTime),
                times(result, "Latency", ReplayText.LATENCY, ReplayRun::latency));
        return new Report("Unheap replay", origin, preface, sections);
    }

    private static Section times(
            ReplayResult result, String name, String meaning, Function<ReplayRun, ReplayRun.Latency> figure) {
        Chart chart = new Chart(
                Form.LINES,
                name + " by percentile",
                "at " + Units.count(result.pacedRate()) + " events a second",
                Axis.categories("percentile", ReplayRun.Latency.HEADINGS),
                Axis.logarithmic("time", Unit.NANOSECONDS),
                series(result.all(), run -> points(figure.apply(run).nanos())));
        return new Section(
                name, List.of(meaning + "."), ReplayText.times(result, figure).cells(), List.of(chart));
    }

    private static List<Point> points(List<Long> nanos) {
        return IntStream.range(0, nanos.size())
                .mapToObj(i -> Point.at(i, nanos.get(i).doubleValue()))
                .toList();
    }

    private static List<Series> series(List<ReplayRun> runs, Function<ReplayRun, List<Point>> points) {
        return runs.stream()
                .map(run -> new Series(
                        Labels.of(run.scheme()),
                        Contender.isScheme(run.scheme()) ? run.scheme() : null,
                        points.apply(run)))
                .filter(series -> !series.points().isEmpty())
                .toList();
    }
}
