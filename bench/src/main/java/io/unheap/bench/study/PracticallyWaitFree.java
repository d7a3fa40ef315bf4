package io.unheap.bench.study;

import io.unheap.bench.cli.Wording;
import io.unheap.bench.lab.CellResult;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.LabResults;
import io.unheap.bench.lab.step.CounterLoad;
import io.unheap.bench.report.Chart;
import io.unheap.bench.report.Chart.Axis;
import io.unheap.bench.report.Chart.Point;
import io.unheap.bench.report.Chart.Series;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** How fair real schedules are, and whether a contended CAS succeeds once in the square root of n tries. */
final class PracticallyWaitFree {
    private static final String ALISTARH = "Alistarh and others 2014";
    private static final int MODELLED_THREADS = 48;
    private static final int SIMULATED_STEPS = 200_000;
    private static final LabCell RECORDER = LabCell.of(LabCell.COUNTER, "schedule-recorder");
    private static final LabCell COUNTER = LabCell.of(LabCell.COUNTER, "augmented-cas");

    private PracticallyWaitFree() {}

    static void lay(Design design) {
        design.note(
                "The schedule is recorded with fetch-and-increment, as in the paper. A step of the counter is one CAS."
                        + " The modelled curves assume the paper's uniformly random scheduler.");
        List<Integer> threads = design.threads();
        int crowd = 4 * design.cores;
        for (LabCell cell : List.of(RECORDER, COUNTER)) {
            design.measure(cell, threads);
            design.measure(cell.withThreads(crowd));
        }
        LabCell recorder = RECORDER.withThreads(design.cores);
        design.claim(
                ALISTARH,
                "Over time, threads take equal shares of the steps (taken as none below 80% of its share).",
                2,
                leastShare(recorder, 0.8, 0.5));
        design.claim(
                ALISTARH,
                "After a step, every thread is about equally likely to take the next (taken as within 1.25x for the same thread).",
                2,
                uniformNextStep(recorder));
        design.claim(
                ALISTARH,
                "A lock-free counter starves nobody (taken as none below half its share, at four threads a core).",
                1,
                leastShare(COUNTER.withThreads(crowd), 0.5, 0.05));
        design.claim(
                ALISTARH,
                "The share of steps that succeed follows 1/sqrt(n) and not 1/n. Below four cores the two are too close.",
                4,
                followsSquareRoot(COUNTER.withThreads(design.cores)));
        design.modelledClaim(
                ALISTARH,
                "Under a uniform scheduler a success takes at most 2 sqrt(n) steps, as their recurrence gives.",
                1,
                results -> {
                    double simulated = simulatedSteps(MODELLED_THREADS);
                    double exact = exactSteps(MODELLED_THREADS);
                    return new Check.Judgement(
                            ClaimVerdict.of(
                                    simulated,
                                    simulated,
                                    0.98 * exact,
                                    Math.min(1.02 * exact, 2 * Math.sqrt(MODELLED_THREADS))),
                            String.format(
                                    Locale.ROOT,
                                    "with %d threads, a simulation takes %.2f steps and the recurrence gives %.2f",
                                    MODELLED_THREADS,
                                    simulated,
                                    exact));
                });
        design.chart(results -> new Chart(
                Chart.Form.CURVES,
                "Share of steps that succeed",
                "measured up to this machine's " + Wording.plural(design.cores, "core") + "; the rest is modelled",
                Axis.linear("threads, each on its own core"),
                Axis.linear("successes per step"),
                List.of(
                        new Series(
                                "measured",
                                null,
                                threads.stream()
                                        .map(n -> Point.at(n, successRate(results, COUNTER.withThreads(n))))
                                        .toList()),
                        curve("recurrence (modelled)", n -> 1 / exactSteps(n)),
                        curve("1/sqrt(n) (modelled)", n -> 1 / Math.sqrt(n)),
                        curve("1/n (modelled)", n -> 1.0 / n))));
    }

    private static Series curve(String name, IntToDoubleFunction rate) {
        return new Series(
                name,
                null,
                IntStream.rangeClosed(1, MODELLED_THREADS)
                        .mapToObj(n -> Point.at(n, rate.applyAsDouble(n)))
                        .toList());
    }

    /** Returns the expected steps between successes: Z(n - 1), where Z(0) = 1 and Z(i) = i Z(i - 1) / n + 1. */
    static double exactSteps(int threads) {
        double steps = 1;
        for (int i = 1; i < threads; i++) {
            steps = i * steps / threads + 1;
        }
        return steps;
    }

    /** Runs the counter itself under a seeded uniform scheduler. */
    static double simulatedSteps(int threads) {
        SplittableRandom scheduler = new SplittableRandom(threads);
        long[] expected = new long[threads];
        long count = 0;
        for (int step = 0; step < SIMULATED_STEPS; step++) {
            int thread = scheduler.nextInt(threads);
            count += expected[thread] == count ? 1 : 0;
            expected[thread] = count;
        }
        return (double) SIMULATED_STEPS / count;
    }

    private static CellResult completed(LabResults results, LabCell cell) {
        return Check.part(results, cell, result -> result.operations() > 0 ? result : null);
    }

    private static double successRate(LabResults results, LabCell cell) {
        CellResult result = completed(results, cell);
        return (double) result.operations()
                / Check.part(results, cell, one -> one.counters().get(CellResult.ATTEMPTS));
    }

    static Check leastShare(LabCell cell, double holdsFrom, double failsFrom) {
        return results -> {
            CellResult result = completed(results, cell);
            double least = (double) Collections.min(result.operationsByThread()) * cell.threads() / result.operations();
            return new Check.Judgement(
                    ClaimVerdict.between(least, holdsFrom, failsFrom),
                    "the slowest of " + Wording.plural(cell.threads(), "thread") + " got " + Wording.percent(least)
                            + " of an equal share");
        };
    }

    static Check uniformNextStep(LabCell cell) {
        return results -> {
            double repeats = (double) Check.part(
                            results, cell, result -> result.counters().get(CounterLoad.REPEATS))
                    / completed(results, cell).operations();
            return new Check.Judgement(
                    ClaimVerdict.between(Math.abs(Math.log(repeats * cell.threads())), Math.log(1.25), Math.log(1.5)),
                    "the same thread took the next step " + Wording.percent(repeats) + " of the time, where uniform is "
                            + Wording.percent(1.0 / cell.threads()));
        };
    }

    /** Judges the exponent e for which the rate is n to the power of -e. A rate far above the model does not follow it. */
    static Check followsSquareRoot(LabCell cell) {
        return results -> {
            double rate = successRate(results, cell);
            double exponent = -Math.log(rate) / Math.log(cell.threads());
            return new Check.Judgement(
                    ClaimVerdict.between(Math.abs(exponent - 0.5), 0.15, 0.25),
                    Wording.percent(rate) + " of steps succeed; 1/sqrt(n) is "
                            + Wording.percent(1 / Math.sqrt(cell.threads())) + " and 1/n is "
                            + Wording.percent(1.0 / cell.threads()));
        };
    }
}
