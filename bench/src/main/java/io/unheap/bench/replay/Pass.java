package io.unheap.bench.replay;

import com.sun.management.ThreadMXBean;
import io.unheap.bench.flow.Event;
import io.unheap.bench.flow.Spool;
import io.unheap.bench.replay.Storage.Channel;
import io.unheap.collections.EntryConsumer;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * One trip of a flow through an empty book, on three threads: the caller feeds the queue, a second thread keeps the
 * book, and a third reads its top.
 *
 * <p>The flow goes in windows. The clock stops while the next window is loaded, so no file is read in measured time.
 * The reader sleeps between bursts and the others yield when they wait, so that two cores are enough.
 */
final class Pass {
    static final int WINDOW_EVENTS = 1 << 18;
    static final double UNPACED = 0;

    /** Without a limit the queue would swallow the window, and peak memory would measure only that. */
    private static final int MAX_IN_FLIGHT = 4096;

    private static final int RECEIVE_BATCH = 64;
    private static final int READS_PER_BURST = 16;
    private static final long READER_SLEEP_NANOS = 1_000_000;
    /** A sleep can overrun by this much, so shorter waits spin. */
    private static final long SLEEP_MARGIN_NANOS = 500_000;

    private static final int SPINS_BEFORE_YIELD = 200;
    /** The index of the count in {@link #applied}, which has a cache line to itself. */
    private static final int COUNT = 16;

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    record Result(
            Book book,
            long nanos,
            long heapBytes,
            Pauses pauses,
            long peakNativeBytes,
            long peakGarbageBytes,
            long topReads) {}

    private final Storage storage;
    private final OrderBook book;
    private final Channel channel;
    private final double intervalNanos;
    private final Histogram latencies;
    private final long origin = System.nanoTime();
    private final AtomicLongArray applied = new AtomicLongArray(2 * COUNT);
    private final AtomicLong started = new AtomicLong();
    private final AtomicLong heapBytes = new AtomicLong();
    private final AtomicLong topReads = new AtomicLong();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile boolean over;

    /**
     * @param intervalNanos the time between events, or {@link #UNPACED}
     * @param latencies receives each event's latency if the pass is paced
     */
    Pass(Storage storage, double intervalNanos, Histogram latencies) {
        this.storage = storage;
        this.book = new OrderBook(storage);
        this.channel = storage.newChannel();
        this.intervalNanos = intervalNanos;
        this.latencies = latencies;
    }

    /** Replays the first {@code events} of a spool, through a buffer of up to {@link #WINDOW_EVENTS}. */
    Result run(Spool spool, long events, long[] window) {
        Thread keeper = start("book", this::keepBook);
        Thread reader = start("top-of-book", this::readTop);
        long nanos = 0;
        Pauses pauses = Pauses.NONE;
        try {
            for (int waits = 0; started.get() < 2 && !over; waits++) {
                idle(waits);
            }
            for (long sent = 0; sent < events && !over; sent += WINDOW_EVENTS) {
                int count = (int) Math.min(WINDOW_EVENTS, events - sent);
                storage.goIdle();
                spool.read(sent, count, window);
                Pauses before = Pauses.soFar();
                nanos += feed(window, count, sent);
                pauses = pauses.plus(Pauses.soFar().minus(before));
            }
        } finally {
            over = true;
            LockSupport.unpark(reader);
            join(keeper);
            join(reader);
        }
        rethrowFailure();
        return new Result(
                book.summary(),
                nanos,
                heapBytes.get(),
                pauses,
                storage.peakNativeBytes(),
                storage.peakGarbageBytes(),
                topReads.get());
    }

    /** Sends a window, and returns the time until the book has applied all of it. */
    private long feed(long[] window, int count, long sentBefore) {
        long heapBefore = THREADS.getCurrentThreadAllocatedBytes();
        long start = now();
        for (int i = 0; i < count && !over; i++) {
            if (i % RECEIVE_BATCH == 0) {
                awaitApplied(sentBefore + i + RECEIVE_BATCH - MAX_IN_FLIGHT);
            }
            // The stamp is when the event was due, not when it was sent: a stall then counts against every event
            // that it holds up, which is the correction for coordinated omission.
            long due = start + (long) (i * intervalNanos);
            if (isPaced()) {
                awaitTime(due);
            }
            channel.send(window, i * Event.WORDS, due);
        }
        awaitApplied(sentBefore + count);
        long nanos = now() - start;
        heapBytes.addAndGet(THREADS.getCurrentThreadAllocatedBytes() - heapBefore);
        return nanos;
    }

    private void awaitApplied(long events) {
        if (applied.get(COUNT) < events) {
            storage.goIdle();
            for (int waits = 0; applied.get(COUNT) < events && !over; waits++) {
                idle(waits);
            }
        }
    }

    private void awaitTime(long due) {
        int waits = 0;
        for (long left = due - now(); left > 0; left = due - now()) {
            if (left > 2 * SLEEP_MARGIN_NANOS) {
                storage.goIdle();
                LockSupport.parkNanos(left - SLEEP_MARGIN_NANOS);
            } else {
                idle(waits++);
            }
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // sleeping would add the timer's slack to every latency
    private static void idle(int waits) {
        if (waits >= 0 && waits < SPINS_BEFORE_YIELD) {
            Thread.onSpinWait();
        } else {
            Thread.yield();
        }
    }

    private void keepBook() {
        long count = 0;
        for (int waits = 0; !over; waits++) {
            int some = applySome();
            if (some == 0) {
                idle(waits);
            } else {
                count += some;
                applied.setRelease(COUNT, count);
                waits = 0;
            }
        }
    }

    private int applySome() {
        for (int count = 0; count < RECEIVE_BATCH; count++) {
            long due = channel.receive(book);
            if (due == Channel.NOTHING) {
                return count;
            }
            if (isPaced()) {
                latencies.recordValue(Math.clamp(now() - due, 0, latencies.getHighestTrackableValue()));
            }
        }
        return RECEIVE_BATCH;
    }

    private void readTop() {
        EntryConsumer check = Pass::requireRealLevel;
        while (!over) {
            for (int i = 0; i < READS_PER_BURST; i++) {
                book.readTop(check);
            }
            topReads.addAndGet(READS_PER_BURST);
            storage.goIdle();
            LockSupport.parkNanos(READER_SLEEP_NANOS);
        }
    }

    private static void requireRealLevel(long price, long shares) {
        if (price <= 0 || shares <= 0) {
            throw new IllegalStateException("The top of the book showed " + shares + " shares at " + price);
        }
    }

    private boolean isPaced() {
        return intervalNanos != UNPACED;
    }

    private long now() {
        return System.nanoTime() - origin;
    }

    private Thread start(String name, Runnable work) {
        return Thread.ofPlatform()
                .name(name)
                .daemon()
                .uncaughtExceptionHandler((thread, thrown) -> {
                    failure.compareAndSet(null, thrown);
                    over = true;
                })
                .start(() -> {
                    storage.goIdle(); // a thread's first call makes its record, which is no cost of an event
                    long heapBefore = THREADS.getCurrentThreadAllocatedBytes();
                    started.incrementAndGet();
                    work.run();
                    heapBytes.addAndGet(THREADS.getCurrentThreadAllocatedBytes() - heapBefore);
                });
    }

    private static void join(Thread thread) {
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting for thread " + thread.getName(), e);
        }
    }

    private void rethrowFailure() {
        Throwable thrown = failure.get();
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
        if (thrown != null) {
            throw new IllegalStateException("A thread of the replay failed", thrown);
        }
    }
}
