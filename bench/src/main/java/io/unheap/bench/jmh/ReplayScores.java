package io.unheap.bench.jmh;

import io.unheap.bench.flow.Spool;
import io.unheap.bench.replay.ReplayMeasurement;
import io.unheap.bench.replay.ReplayRun;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The row for {@code unheap replay}: its default scheme's run and its {@code jdk} run, each in fresh JVMs. */
final class ReplayScores {
    static final String AGAINST = "its jdk run";
    static final double TARGET = 1.5;

    private final String flow;
    private final List<ReplayRun> ours = new ArrayList<>();
    private final List<ReplayRun> peer = new ArrayList<>();

    /** @param flow as for {@link BookWork#rows} */
    ReplayScores(String flow) {
        this.flow = flow;
    }

    String name() {
        return "order book replay, " + BookWork.describe(flow);
    }

    /** Adds one more run of each side. */
    void run() {
        try (Spool spool = BookWork.open(flow)) {
            List<ReplayRun> runs = ReplayMeasurement.defaultAndJdk(spool, System.err::println);
            ours.add(runs.getFirst());
            peer.add(runs.getLast());
        }
    }

    /** Returns our events a second in each run, in rising order. */
    double[] ours() {
        return sorted(ours, run -> (double) run.eventsPerSecond());
    }

    /** Returns the JDK's events a second in each run, in rising order. */
    double[] peer() {
        return sorted(peer, run -> (double) run.eventsPerSecond());
    }

    /** Returns our heap bytes an event in each run, in rising order. */
    double[] heapBytes() {
        return sorted(ours, ReplayRun::heapBytesPerEvent);
    }

    private static double[] sorted(List<ReplayRun> runs, ToDoubleFunction<ReplayRun> figure) {
        return runs.stream().mapToDouble(figure).sorted().toArray();
    }
}
