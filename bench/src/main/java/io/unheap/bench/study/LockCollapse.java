package io.unheap.bench.study;

import io.unheap.bench.cli.Names;
import io.unheap.bench.cli.Units;
import io.unheap.bench.cli.Wording;
import io.unheap.bench.lab.Estimate;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.LabResults;
import io.unheap.bench.lab.Setting;
import io.unheap.bench.report.Chart;
import io.unheap.bench.report.Chart.Axis;
import io.unheap.bench.report.Chart.Point;
import io.unheap.bench.report.Chart.Series;
import io.unheap.memory.LockKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** The locks as far as this machine's cores go, and beyond them the {@link TicketModel}, fitted to this machine. */
final class LockCollapse {
    private static final String PAPER = "Boyd-Wickizer and others 2012";
    private static final int PAPER_CORES = 48;
    private static final double CYCLES_A_NANOSECOND = 2.4;
    private static final long SHORT = nanos(400);
    private static final long LONG = nanos(25_600);
    private static final long OUTSIDE = nanos(12_500);
    /** The time outside for each unit inside, at a serial fraction of 2%. */
    private static final int PARALLEL = 49;

    static final LabCell SATURATED = lock(LockKind.TICKET).with(Setting.HOLD, SHORT);

    private static final LabCell SPACED = SATURATED.with(Setting.WORK, OUTSIDE);

    private LockCollapse() {}

    private static long nanos(int cycles) {
        return Math.round(cycles / CYCLES_A_NANOSECOND);
    }

    private static LabCell lock(LockKind kind) {
        return LabCell.of(LabCell.LOCK, Names.of(kind));
    }

    static void lay(Design design) {
        design.note(
                "The paper's cycles are taken at 2.4 GHz. The model's section is one thread's time for a turn of the"
                        + " lock, and its cost for each waiter comes from how much longer a turn takes with every core waiting.");
        design.note("On two cores that fit cannot tell a fixed cost of handing over from a cost for each waiter, so it"
                + " may overstate the collapse. The locks here yield after spinning; the paper's only spin.");
        for (LockKind kind : LockKind.values()) {
            design.measure(lock(kind));
            design.measure(lock(kind).with(Setting.HOLD, SHORT), design.threads());
            design.measure(lock(kind).with(Setting.HOLD, SHORT).with(Setting.WORK, OUTSIDE), design.threads());
        }
        int cores = design.cores;
        design.claim(
                PAPER,
                "Uncontended, the ticket lock is cheapest, then CLH, MCS and K42.",
                1,
                Check.ranked(lock(LockKind.TICKET), lock(LockKind.CLH), lock(LockKind.MCS), lock(LockKind.K42)));
        design.claim(
                PAPER,
                "On 48 cores, MCS beats the ticket lock.",
                PAPER_CORES,
                Check.faster(
                        lock(LockKind.MCS).with(Setting.HOLD, SHORT).withThreads(cores), SATURATED.withThreads(cores)));
        design.claim(
                PAPER,
                "The model predicts the ticket lock's speedup through its collapse (taken as within 1.2x).",
                PAPER_CORES,
                results -> {
                    Estimate.Ratio measured = Check.throughput(results, SPACED.withThreads(cores))
                            .over(Check.throughput(results, SPACED));
                    double predicted =
                            spaced(results, transfer(results, cores).mean()).speedup(cores);
                    return new Check.Judgement(
                            ClaimVerdict.of(measured.low(), measured.high(), predicted / 1.2, predicted * 1.2),
                            "it predicts " + Wording.times(predicted) + ", and the measured speedup is "
                                    + Check.words(measured));
                });
        design.modelledClaim(
                PAPER,
                "A section of 400 cycles in every 12,500 collapses (taken as below half its peak on 48 cores).",
                2,
                modelled(
                        cores,
                        "share of the peak",
                        (results, c) -> spaced(results, c).shareOfPeak(PAPER_CORES),
                        0,
                        0.5));
        design.modelledClaim(
                PAPER,
                "At a serial fraction of 2%, sections of 400 cycles scale less than 10x.",
                2,
                modelled(cores, "best speedup", (results, c) -> peak(serial(SHORT, c)), 0, 10));
        design.modelledClaim(
                PAPER,
                "Sections of 25,600 cycles do not collapse (taken as 90% of the peak on 48 cores).",
                2,
                modelled(
                        cores,
                        "share of the peak",
                        (results, c) -> serial(LONG, c).shareOfPeak(PAPER_CORES),
                        0.9,
                        1));
        design.chart(results -> chart(results, design));
    }

    private static Estimate turnNanos(LabResults results, LabCell cell) {
        return Check.throughput(results, cell).into(1e9);
    }

    /** With all n cores at the lock, a turn takes section + (n - 1) * transfer / 2. */
    static Estimate transfer(LabResults results, int cores) {
        Estimate longer = turnNanos(results, SATURATED.withThreads(cores)).minus(turnNanos(results, SATURATED));
        double scale = 2.0 / Math.max(1, cores - 1);
        return new Estimate(Math.max(0, scale * longer.mean()), scale * longer.error());
    }

    private static TicketModel spaced(LabResults results, double transfer) {
        double section = turnNanos(results, SATURATED).mean();
        return new TicketModel(Math.max(1, turnNanos(results, SPACED).mean() - section), section, transfer);
    }

    private static TicketModel serial(long section, double transfer) {
        return new TicketModel(PARALLEL * (double) section, (double) section, transfer);
    }

    private static double peak(TicketModel model) {
        return model.speedup(PAPER_CORES) / model.shareOfPeak(PAPER_CORES);
    }

    /** Judges a figure of the model at both ends of the fitted cost's interval. */
    private static Check modelled(
            int cores, String name, ToDoubleBiFunction<LabResults, Double> figure, double least, double most) {
        return results -> {
            Estimate transfer = transfer(results, cores);
            double dear = figure.applyAsDouble(results, transfer.mean() + transfer.error());
            double cheap = figure.applyAsDouble(results, Math.max(0, transfer.mean() - transfer.error()));
            double low = Math.min(dear, cheap);
            double high = Math.max(dear, cheap);
            return new Check.Judgement(
                    ClaimVerdict.of(low, high, least, most),
                    "with " + Units.nanos(transfer.mean()) + " +/- " + Units.nanos(transfer.error())
                            + " fitted for each waiter, the modelled " + name + " is " + Wording.times(low) + " to "
                            + Wording.times(high));
        };
    }

    private static Chart chart(LabResults results, Design design) {
        double transfer = transfer(results, design.cores).mean();
        double alone = Check.throughput(results, SPACED).mean();
        List<Point> measured = new ArrayList<>();
        for (int threads : design.threads()) {
            Estimate rate = Check.throughput(results, SPACED.withThreads(threads));
            measured.add(new Point(threads, rate.mean() / alone, rate.error() / alone, ""));
        }
        return new Chart(
                Chart.Form.CURVES,
                "Speedup under a ticket lock",
                "measured up to this machine's " + Wording.plural(design.cores, "core") + "; the rest is modelled",
                Axis.linear("cores"),
                Axis.linear("speedup over one core"),
                List.of(
                        new Series("400 in 12,500 cycles, measured", null, measured),
                        curve("400 in 12,500 cycles", spaced(results, transfer)),
                        curve("2% serial, 400 cycles", serial(SHORT, transfer)),
                        curve("2% serial, 25,600 cycles", serial(LONG, transfer))));
    }

    private static Series curve(String name, TicketModel model) {
        return new Series(
                name + " (modelled)",
                null,
                IntStream.rangeClosed(1, PAPER_CORES)
                        .mapToObj(n -> Point.at(n, model.speedup(n)))
                        .toList());
    }
}
