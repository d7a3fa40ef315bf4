package io.unheap.bench.replay;

import io.unheap.bench.cli.BadInputException;
import io.unheap.bench.cli.ChildJvm;
import io.unheap.bench.cli.DefaultScheme;
import io.unheap.bench.cli.FailureException;
import io.unheap.bench.cli.Units;
import io.unheap.bench.flow.MarketFlow;
import io.unheap.bench.flow.Spool;
import io.unheap.reclaim.FenceMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** {@code replay --market}: one synthetic market through each contender in turn, and the JDK under two collectors. */
final class Market {
    private static final long SEED = 1;
    /** The warm-up is this fraction of the measured events. */
    private static final int WARM_UP_DIVISOR = 5;
    /** What a JVM holds beside a full heap, mostly the collector's tables, as a fraction of that heap. */
    private static final int OVERHEAD_DIVISOR = 8;
    /** Enough for the native memory of an order, while the table that holds it grows. */
    private static final long NATIVE_BYTES_PER_ORDER = 128;

    private static final String G1 = "g1";
    private static final String ZGC = "zgc";
    /** The engine asks for huge pages, so each heap gets them too. Only Linux knows the flag. */
    private static final List<String> COMMON_FLAGS = List.of(
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UseTransparentHugePages",
            WarmUp.COMPILER_THREADS,
            AgronaChannel.JVM_FLAG);

    private record Entrant(String scheme, String collector) {}

    private final MarketOptions size;
    private final FenceMode fenceMode;
    private final long maxMib;
    private final Consumer<String> progress;

    /** @param maxMib each engine's budget, or 0 for its default */
    Market(MarketOptions size, FenceMode fenceMode, long maxMib, Consumer<String> progress) {
        this.size = size;
        this.fenceMode = fenceMode;
        this.maxMib = maxMib;
        this.progress = progress;
    }

    /** Runs the contenders with these names, or the usual ones if there are none. */
    MarketResult run(List<String> names) {
        size.check();
        requireMemory();
        List<Entrant> entries =
                entries(names.isEmpty() ? List.of(DefaultScheme.get().id(), Contender.JDK, Contender.CONTROL) : names);
        long warmUp = size.events() / WARM_UP_DIVISOR;
        progress.accept("Generating a synthetic market of " + Units.count(size.symbols()) + " symbols and "
                + Units.count(size.orders()) + " resting orders");
        try (Spool spool = Spool.of(
                sink -> MarketFlow.generate(SEED, size.symbols(), size.orders(), warmUp + size.events(), sink))) {
            spool.settle();
            System.gc(); // gives the generator's memory back before the runs need it
            List<MarketRun> runs = new ArrayList<>();
            MarketRun control = null;
            for (Entrant entry : entries) {
                progress.accept("[" + (entries.indexOf(entry) + 1) + "/" + entries.size() + "] " + entry.scheme() + ", "
                        + entry.collector());
                MarketRun run = measure(spool, size.orders() + warmUp, entry);
                if (entry.scheme().equals(Contender.CONTROL)) {
                    control = run;
                } else {
                    runs.add(run);
                }
            }
            MarketResult result = new MarketResult(
                    "a synthetic market",
                    true,
                    size.symbols(),
                    size.orders(),
                    size.events(),
                    size.heapMib() << 20,
                    runs,
                    control);
            result.requireOneBook();
            return result;
        }
    }

    private static List<Entrant> entries(List<String> names) {
        List<Entrant> entries = new ArrayList<>();
        for (String name : names) {
            entries.add(new Entrant(name, G1));
            if (name.equals(Contender.JDK)) {
                entries.add(new Entrant(name, ZGC));
            }
        }
        return entries;
    }

    private void requireMemory() {
        long heap = size.heapMib() << 20;
        long needed = Math.max(heap + heap / OVERHEAD_DIVISOR, NATIVE_BYTES_PER_ORDER * size.orders());
        long available = MachineMemory.availableBytes();
        if (needed > available) {
            throw new BadInputException("this market needs " + Units.bytes(needed) + " of memory, but only "
                    + Units.bytes(available) + " is available; lower --orders or --heap-mib");
        }
        long generator = (long) MarketFlow.BYTES_PER_ORDER * size.orders();
        if (generator > Runtime.getRuntime().maxMemory() / 2) {
            throw new BadInputException("generating this market needs a heap of " + Units.bytes(2 * generator)
                    + "; lower --orders, or raise -Xmx in UNHEAP_JAVA_OPTS");
        }
    }

    private MarketRun measure(Spool spool, long unmeasuredEvents, Entrant entry) {
        List<String> heapFlags =
                List.of(entry.collector().equals(ZGC) ? "-XX:+UseZGC" : "-XX:+UseG1GC", "-Xmx" + size.heapMib() + "m");
        List<String> flags = new ArrayList<>(COMMON_FLAGS);
        flags.addAll(heapFlags);
        MarketMeasurement.MarketJob job = new MarketMeasurement.MarketJob(
                spool.path().toString(),
                size.symbols(),
                unmeasuredEvents,
                entry.scheme(),
                entry.collector(),
                heapFlags,
                fenceMode,
                maxMib << 20);
        MarketMeasurement.MarketAnswer answer = ChildJvm.call(
                entry.scheme(), MarketMeasurement.class, flags, job, MarketMeasurement.MarketAnswer.class, progress);
        MarketRun run = answer.run();
        if (run != null) {
            return run;
        }
        throw new FailureException(
                answer.heapWasFull()
                        ? entry.scheme() + " under " + entry.collector() + ": this market filled its heap of "
                                + size.heapMib() + " MiB; raise --heap-mib or lower --orders"
                        : entry.scheme() + ": this market filled its budget of "
                                + (maxMib == 0 ? "half of memory" : maxMib + " MiB")
                                + "; raise --max-mib or lower --orders");
    }
}
