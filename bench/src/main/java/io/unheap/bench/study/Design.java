package io.unheap.bench.study;

import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.LabResults;
import io.unheap.bench.lab.Plan;
import io.unheap.bench.lab.Timing;
import io.unheap.bench.lab.Timing.Sharing;
import io.unheap.bench.lab.show.Charts;
import io.unheap.bench.lab.show.Findings;
import io.unheap.bench.report.Chart;
import io.unheap.bench.report.Chart.Axis;
import io.unheap.bench.report.Chart.Point;
import io.unheap.bench.report.Chart.Series;
import io.unheap.bench.report.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A study laid out for one machine: its cells, the claims that they test, and its own charts. */
final class Design {
    /** A default study is planned within this, which leaves time to start and to write the report. */
    static final long DEFAULT_MILLIS = 170_000;

    private static final int LONGEST_ITERATION_MILLIS = 400;
    private static final int SHORTEST_ITERATION_MILLIS = 100;
    private static final Timing FULL = new Timing(Sharing.NONE, 1000, 1000, 5, 1000, 3);

    /** How large a study's run is. */
    enum Size {
        SMOKE,
        DEFAULT,
        FULL
    }

    final int cores;

    private final Size size;
    private final List<LabCell> cells = new ArrayList<>();
    private final List<Claim> claims = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<Function<LabResults, Chart>> charts = new ArrayList<>();

    Design(Size size, int cores) {
        this.size = size;
        this.cores = cores;
    }

    <T> T pick(T usual, T full) {
        return size == Size.FULL ? full : usual;
    }

    /** Returns a number of keys, cut down in a smoke run. */
    int keys(int keys) {
        return size == Size.SMOKE ? Math.min(keys, Math.max(1000, keys / 10)) : keys;
    }

    /** Returns 1 and the number of cores; in a full run, the powers of two between them as well. */
    List<Integer> threads() {
        IntStream between = IntStream.iterate(1, n -> n == 1 || (size == Size.FULL && n < cores), n -> 2 * n);
        return IntStream.concat(between, IntStream.of(cores)).distinct().boxed().toList();
    }

    void measure(LabCell cell) {
        cells.add(cell);
    }

    void measure(LabCell cell, List<Integer> threads) {
        threads.forEach(count -> cells.add(cell.withThreads(count)));
    }

    void claim(String source, String finding, int coresNeeded, Check check) {
        claims.add(new Claim(source, finding, coresNeeded, false, check));
    }

    void modelledClaim(String source, String finding, int coresNeeded, Check check) {
        claims.add(new Claim(source, finding, coresNeeded, true, check));
    }

    /** Says how the experiment is set up, and above all where it departs from the paper's. */
    void note(String text) {
        notes.add(text);
    }

    /** Adds a chart. It is left out if it throws {@link Check.Missing}. */
    void chart(Function<LabResults, Chart> chart) {
        charts.add(chart);
    }

    /** Measures each contender at each step of some parameter, and charts throughput against that. */
    void sweep(
            String subtitle,
            String parameter,
            List<Integer> steps,
            List<LabCell> contenders,
            BiFunction<LabCell, Integer, LabCell> at) {
        contenders.forEach(contender -> steps.forEach(step -> measure(at.apply(contender, step))));
        boolean bySchemes = contenders.stream().map(LabCell::name).distinct().count() == 1;
        boolean oneScheme = contenders.stream().map(LabCell::scheme).distinct().count() == 1;
        chart(results -> {
            List<Series> series = new ArrayList<>();
            for (LabCell contender : contenders) {
                List<Point> points = new ArrayList<>();
                for (int step : steps) {
                    results.throughput(at.apply(contender, step))
                            .ifPresent(
                                    rate -> points.add(new Point(steps.indexOf(step), rate.mean(), rate.error(), "")));
                }
                series.add(new Series(
                        contender.contender(!bySchemes, !oneScheme), bySchemes ? contender.scheme() : null, points));
            }
            return new Chart(
                    Chart.Form.LINES,
                    "Throughput against " + parameter,
                    subtitle,
                    Axis.categories(parameter, steps),
                    Axis.logarithmic(Charts.THROUGHPUT.label(), Chart.Unit.NUMBER),
                    series);
        });
    }

    /** Returns the plan. A default one has the longest iterations that fit in {@link #DEFAULT_MILLIS}. */
    Plan plan() {
        if (size != Size.DEFAULT) {
            return new Plan(cells, size == Size.FULL ? FULL : Timing.SMOKE);
        }
        for (int millis = LONGEST_ITERATION_MILLIS; ; millis -= 10) {
            Plan plan = new Plan(cells, new Timing(Sharing.SAME_CODE, 1000, 2 * millis, 5, millis, 1));
            if (plan.millis() <= DEFAULT_MILLIS || millis <= SHORTEST_ITERATION_MILLIS) {
                return plan;
            }
        }
    }

    List<Claim.Judged> judge(LabResults results) {
        return claims.stream().map(claim -> claim.judge(results, cores)).toList();
    }

    Findings findings(Study study, LabResults results) {
        List<Claim.Judged> judged = judge(results);
        StringBuilder text = new StringBuilder();
        List<List<String>> table = new ArrayList<>(List.of(List.of("Verdict", "Source", "The paper", "Here")));
        for (Claim.Judged claim : judged) {
            text.append(claim.qualifiedVerdict() + "\n  " + claim.source() + ": " + claim.paper() + "\n");
            text.append("  Here: " + claim.ours().replace("; [", "\n        [") + "\n\n");
            table.add(List.of(claim.qualifiedVerdict(), claim.source(), claim.paper(), claim.ours()));
        }
        notes.forEach(note -> text.append(note).append('\n'));
        List<String> paragraphs = new ArrayList<>(notes);
        paragraphs.add("[a] / [b] is a ratio of throughputs, with its interval.");
        return new Findings(
                Map.of("study", study.id(), "notes", notes, "claims", judged),
                text.toString(),
                List.of(new Section(study.question, paragraphs, table, drawn(results))),
                true);
    }

    private List<Chart> drawn(LabResults results) {
        List<Chart> drawn = new ArrayList<>();
        for (Function<LabResults, Chart> chart : charts) {
            try {
                drawn.add(chart.apply(results));
            } catch (Check.Missing missing) {
                // The claims that rest on the same cells say what is missing.
            }
        }
        return drawn;
    }
}
