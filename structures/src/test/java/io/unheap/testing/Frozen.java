package io.unheap.testing;

import io.unheap.memory.check.Probes;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/** A thread that is stopped just before its n-th access to a native word, until it is closed. Needs checked mode. */
public final class Frozen implements AutoCloseable {
    private static final Map<Thread, Frozen> THREADS = new ConcurrentHashMap<>();

    private final Semaphore stopped = new Semaphore(0);
    private final Semaphore thaw = new Semaphore(0);
    private final Threads.Running running;
    private long accessesLeft; // handed to and fro through the semaphores
    private volatile boolean finished;

    /** Starts {@code body} and returns once it has made {@code accesses} accesses and wants another, or has ended. */
    public Frozen(long accesses, Runnable body) {
        this(accesses, false, body);
    }

    private Frozen(long accesses, boolean touches, Runnable body) {
        accessesLeft = accesses;
        Probes.onAccess(Frozen::beforeAccess);
        Probes.onTouch(touches ? Frozen::beforeAccess : null);
        running = Threads.start("frozen", () -> {
            THREADS.put(Thread.currentThread(), this);
            try {
                body.run();
            } finally {
                THREADS.remove(Thread.currentThread());
                finished = true;
                stopped.release();
            }
        });
        stopped.acquireUninterruptibly();
    }

    /** As the constructor, and unchecked reads count as accesses too. */
    public static Frozen countingTouches(long accesses, Runnable body) {
        return new Frozen(accesses, true, body);
    }

    private static void beforeAccess() {
        Frozen frozen = THREADS.get(Thread.currentThread());
        if (frozen != null) {
            if (frozen.accessesLeft == 0) {
                frozen.stopped.release();
                frozen.thaw.acquireUninterruptibly();
            }
            frozen.accessesLeft = frozen.accessesLeft - 1;
        }
    }

    /** Returns whether the body is stopped inside, and has not ended before its n-th access. */
    public boolean isInside() {
        return !finished;
    }

    /** Lets the thread make {@code accesses} more accesses, at least 1, and returns when it has stopped or ended. */
    public void advance(long accesses) {
        if (!finished) {
            accessesLeft = accesses;
            thaw.release();
            stopped.acquireUninterruptibly();
        }
    }

    /** Lets the thread run to its end, and rethrows what it threw. */
    @Override
    public void close() {
        accessesLeft = Long.MAX_VALUE;
        thaw.release();
        running.join();
        if (THREADS.isEmpty()) {
            Probes.onAccess(null);
            Probes.onTouch(null);
        }
    }
}
