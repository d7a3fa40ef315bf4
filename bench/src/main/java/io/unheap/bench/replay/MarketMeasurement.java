package io.unheap.bench.replay;

import io.unheap.bench.cli.ChildJvm;
import io.unheap.bench.flow.Spool;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.FenceMode;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One contender's run of a market, in a JVM of its own: it fills the book, warms up, and measures the rest. */
public final class MarketMeasurement {
    private static final int LAPS = 20;

    /**
     * @param unmeasuredEvents how many at the start of the spool fill the book and warm it up
     * @param maxBytes the engine's budget, or 0 for its default
     */
    record MarketJob(
            String spool,
            int symbols,
            long unmeasuredEvents,
            String scheme,
            String collector,
            List<String> jvmFlags,
            FenceMode fenceMode,
            long maxBytes) {}

    /** @param run null if memory ran out: the heap if {@code heapWasFull}, or else the engine's budget */
    record MarketAnswer(@Nullable MarketRun run, boolean heapWasFull) {}

    private MarketMeasurement() {}

    /** The entry point of the child JVM. */
    public static void main(String[] args) {
        ChildJvm.serve(args, MarketJob.class, MarketMeasurement::answer);
    }

    private static MarketAnswer answer(MarketJob job) {
        try (Spool spool = Spool.open(Path.of(job.spool()));
                Contender contender = Contender.open(job.scheme(), job.fenceMode(), job.maxBytes())) {
            return new MarketAnswer(run(job, spool, contender), false);
        } catch (MemoryBudgetException full) {
            return new MarketAnswer(null, false);
        } catch (OutOfMemoryError full) {
            return new MarketAnswer(null, true);
        }
    }

    private static MarketRun run(MarketJob job, Spool spool, Contender contender) {
        long[] window = Pipeline.newWindow(spool);
        long events = spool.events() - job.unmeasuredEvents();
        long lapCount = Math.min(LAPS, events);
        List<Lap> laps = new ArrayList<>();
        OrderBook book;
        long topReads;
        try (Pipeline pipeline = new Pipeline(contender, job.symbols(), Pipeline.FeedPace.FULL_SPEED_WITH_NAPS)) {
            pipeline.run(spool, job.unmeasuredEvents(), window);
            long readsBefore = pipeline.topReads();
            for (long lap = 0; lap < lapCount; lap++) {
                laps.add(pipeline.run(spool, events * (lap + 1) / lapCount - events * lap / lapCount, window));
            }
            book = pipeline.book();
            topReads = pipeline.topReads() - readsBefore;
        }
        Long resident = MachineMemory.peakResidentBytes();
        System.gc();
        long liveHeap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        Lap total = laps.stream().reduce(Lap.NONE, Lap::plus);
        return new MarketRun(
                job.scheme(),
                job.collector(),
                job.jvmFlags(),
                MarketBook.of(book, job.symbols()),
                total.eventsPerSecond(),
                Spread.of(laps),
                total.longestStallNanos(),
                resident,
                liveHeap + contender.usedNativeBytes(),
                total.heapBytesPerEvent(),
                total.pauses().count(),
                total.pauses().millis(),
                topReads);
    }
}
