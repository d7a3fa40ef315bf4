package io.unheap.bench.replay;

import io.unheap.bench.report.Chart;
import io.unheap.bench.report.Chart.Axis;
import io.unheap.bench.report.Chart.Form;
import io.unheap.bench.report.Chart.Point;
import io.unheap.bench.report.Chart.Series;
import io.unheap.bench.report.Provenance;
import io.unheap.bench.report.Report;
import io.unheap.bench.report.Section;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** A market's result as a report. */
final class MarketReport {
    private MarketReport() {}

    static Report of(MarketResult result, Provenance origin) {
        List<MarketRun> runs = result.runs();
        List<Chart> charts = List.of(
                bars("Throughput", "events per second", runs, run -> (double) run.eventsPerSecond()),
                bars(
                        "Peak resident memory",
                        "MiB",
                        runs.stream()
                                .filter(run -> run.peakResidentBytes() != null)
                                .toList(),
                        run -> (double) Objects.requireNonNull(run.peakResidentBytes()) / (1 << 20)),
                bars("Longest stall", "milliseconds", result.all(), run -> (double) run.longestStallNanos() / 1e6));
        Section section = new Section(
                "Runs", MarketText.notes(result), MarketText.table(result).cells(), charts);
        return new Report("Unheap market replay", origin, List.of(MarketText.title(result)), List.of(section));
    }

    private static Chart bars(String title, String unit, List<MarketRun> runs, ToDoubleFunction<MarketRun> figure) {
        List<Series> series = runs.stream()
                .map(run -> new Series(
                        run.label(),
                        Contender.isScheme(run.scheme()) ? run.scheme() : null,
                        List.of(Point.at(0, figure.applyAsDouble(run)))))
                .toList();
        return new Chart(Form.BARS, title, "in a synthetic market", Axis.linear("run"), Axis.linear(unit), series);
    }
}
