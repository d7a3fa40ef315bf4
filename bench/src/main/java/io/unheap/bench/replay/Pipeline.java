package io.unheap.bench.replay;

import com.sun.management.ThreadMXBean;
import io.unheap.bench.flow.Event;
import io.unheap.bench.flow.Spool;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A book that starts empty, behind a queue. The caller feeds the queue and reads the top of the book, and a second
 * thread keeps the book. There is no third thread, and the two never share a core, so two cores are enough.
 *
 * <p>The flow goes in windows. The clock stops while the next window is loaded, so no file is read in measured time.
 */
final class Pipeline implements AutoCloseable {
    static final int WINDOW_EVENTS = 1 << 18;

    /** A sleep can overrun by this much, so shorter waits for an event's time spin. */
    private static final long SLEEP_MARGIN_NANOS = 500_000;
    /** Far less than a large book takes to empty a full queue. */
    private static final long NAP_NANOS = 50_000;

    /** Longer than the usual gap between paced events, since a call into the kernel cools the caches. */
    private static final int SPINS_BEFORE_YIELD = 2_000;
    /** A microsecond or two. */
    private static final int SPINS_WHEN_CAUGHT_UP = 100;

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /**
     * How events are sent.
     *
     * @param intervalNanos the time between events, if there are timings
     * @param timings receives the times of each event; without it, events go as fast as the book takes them
     * @param naps whether the feed sleeps when the queue is full, which leaves its core to a concurrent collector
     */
    record FeedPace(double intervalNanos, @Nullable Timings timings, boolean naps) {
        static final FeedPace FULL_SPEED = new FeedPace(0, null, false);
        static final FeedPace FULL_SPEED_WITH_NAPS = new FeedPace(0, null, true);

        static FeedPace timed(long eventsPerSecond, Timings timings) {
            return new FeedPace(1e9 / (double) eventsPerSecond, timings, false);
        }
    }

    private final Contender contender;
    private final FeedPace pace;
    private final Channel channel;
    private final Thread thread;
    private final OrderBook book;
    private final TopReader reader;
    private final PipelineProgress progress = new PipelineProgress();
    private final CoreSplit cores = new CoreSplit();
    private volatile @Nullable Throwable failure;
    private volatile boolean over;
    private long sent;

    Pipeline(Contender contender, int symbols, FeedPace pace) {
        this.contender = contender;
        this.pace = pace;
        this.reader = new TopReader(symbols);
        this.channel = contender.newChannel();
        CompletableFuture<OrderBook> made = new CompletableFuture<>();
        this.thread = Thread.ofPlatform()
                .name("book")
                .daemon()
                .uncaughtExceptionHandler((unused, thrown) -> failure = thrown)
                .start(() -> keepBook(symbols, made));
        for (int waits = 0; !made.isDone(); waits++) {
            rethrowFailure();
            idle(waits);
        }
        this.book = made.join();
        cores.takeFeedsHalf();
    }

    /** Returns a buffer for {@link #run}. */
    static long[] newWindow(Spool spool) {
        return new long[(int) Math.min(spool.events(), WINDOW_EVENTS) * Event.WORDS];
    }

    /** Sends the next {@code events} of a spool, and returns when the book has applied them all. */
    Lap run(Spool spool, long events, long[] window) {
        Lap total = Lap.NONE;
        while (total.events() < events) {
            int count = (int) Math.min(WINDOW_EVENTS, events - total.events());
            contender.goIdle();
            spool.read(sent, count, window);
            total = total.plus(measure(window, count));
            sent += count;
        }
        return total;
    }

    /** Returns the book, which the caller may walk between runs. */
    OrderBook book() {
        return book;
    }

    long topReads() {
        return reader.reads();
    }

    private Lap measure(long[] window, int count) {
        Pauses pauses = Pauses.soFar();
        long keeperHeap = THREADS.getThreadAllocatedBytes(thread.threadId());
        long feedHeap = THREADS.getCurrentThreadAllocatedBytes();
        long start = System.nanoTime();
        progress.restart(start);
        for (int from = 0; from < count; from += Channel.BATCH) {
            int to = Math.min(count, from + Channel.BATCH);
            // Without a limit an unbounded queue would swallow the window, and peak memory would measure only that.
            awaitApplied(sent + to - Channel.CAPACITY, pace.naps());
            if (pace.timings() == null) {
                sendAtOnce(window, from, to, start);
            } else {
                sendOnTime(window, from, to, start);
            }
            if (contender.allowsConcurrentReaders()) {
                reader.poll(book, System.nanoTime());
            }
        }
        awaitApplied(sent + count, false);
        long nanos = System.nanoTime() - start;
        long heapBytes = THREADS.getCurrentThreadAllocatedBytes() - feedHeap;
        heapBytes += THREADS.getThreadAllocatedBytes(thread.threadId()) - keeperHeap;
        return new Lap(count, nanos, heapBytes, Pauses.soFar().minus(pauses), progress.longestStallNanos());
    }

    private void sendAtOnce(long[] window, int from, int to, long start) {
        for (int i = from; i < to; i++) {
            send(window, i, start);
        }
    }

    private void sendOnTime(long[] window, int from, int to, long start) {
        for (int i = from; i < to; i++) {
            // The stamp is when the event was due, not when it was sent: a stall then counts against every event
            // that it holds up, which is the correction for coordinated omission.
            long due = start + (long) (i * pace.intervalNanos());
            awaitTime(due);
            send(window, i, due);
        }
    }

    private void send(long[] window, int event, long stamp) {
        for (int waits = 0; !channel.send(window, event * Event.WORDS, stamp); waits++) {
            rethrowFailure();
            idle(waits);
        }
    }

    private void awaitApplied(long events, boolean nap) {
        if (progress.applied() >= events) {
            return;
        }
        contender.goIdle();
        for (int waits = 0; progress.applied() < events; waits++) {
            rethrowFailure();
            if (nap) {
                LockSupport.parkNanos(NAP_NANOS);
            } else {
                idle(waits);
            }
        }
    }

    private void awaitTime(long due) {
        int waits = 0;
        for (long left = due - System.nanoTime(); left > 0; left = due - System.nanoTime()) {
            if (left > 2 * SLEEP_MARGIN_NANOS) {
                contender.goIdle();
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

    /** The book is made here, so that what this thread writes shares no cache line with the feed's objects. */
    private void keepBook(int symbols, CompletableFuture<OrderBook> made) {
        cores.takeBooksHalf();
        OrderBook kept = contender.newBook(symbols);
        Channel.Inbox inbox = channel.open(receiver(kept, pace.timings()));
        boolean readsOwnTop = !contender.allowsConcurrentReaders();
        made.complete(kept);
        long applied = 0;
        for (int waits = 0; !over; waits++) {
            int count = inbox.receive();
            if (count == 0) {
                idle(waits);
                continue;
            }
            long now = System.nanoTime();
            if (readsOwnTop) {
                reader.poll(kept, now);
            }
            applied += count;
            progress.advance(applied, now);
            waits = 0;
            if (count < Channel.BATCH && pace.timings() == null) {
                letTheFeedGetAhead();
            }
        }
    }

    /** A book on the feed's heels would fight it for each cache line of the queue, and be slower for being faster. */
    private static void letTheFeedGetAhead() {
        for (int spins = 0; spins < SPINS_WHEN_CAUGHT_UP; spins++) {
            Thread.onSpinWait();
        }
    }

    private static Channel.Receiver receiver(OrderBook book, @Nullable Timings timings) {
        return (due, type, symbol, id, size, price, buy) -> {
            long started = timings == null ? 0 : System.nanoTime();
            book.apply(type, symbol, id, size, price, buy);
            if (timings != null) {
                timings.record(due, started, System.nanoTime());
            }
        };
    }

    private void rethrowFailure() {
        Throwable thrown = failure;
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown != null) {
            throw new IllegalStateException("The book's thread failed", thrown);
        }
    }

    @Override
    public void close() {
        over = true;
        cores.release();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting for the book's thread", e);
        }
    }
}
