package io.unheap.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntConsumer;

/** Runs test code on other threads, and fails the test if it throws or hangs. */
public final class Threads {
    private static final long HANG_SECONDS = Pair.DEEP ? 600 : 120;

    private Threads() {}

    /** A thread under way. */
    public record Running(Thread thread, FutureTask<Boolean> task) {
        /** Waits until the thread has died, and rethrows what it threw. */
        public void join() {
            try {
                task.get(HANG_SECONDS, TimeUnit.SECONDS);
                thread.join();
            } catch (ExecutionException e) {
                throw new AssertionError(thread.getName() + " failed: " + e.getCause(), e.getCause());
            } catch (TimeoutException | InterruptedException e) {
                AssertionError hung = new AssertionError(thread.getName() + " hangs", e);
                hung.setStackTrace(thread.getStackTrace());
                throw hung;
            }
        }
    }

    public static Running start(String name, Runnable body) {
        FutureTask<Boolean> task = new FutureTask<>(body, true);
        return new Running(Thread.ofPlatform().name(name).daemon().start(task), task);
    }

    /** Runs {@code body} on several threads that start together, passing each its index. */
    public static void runAll(int count, IntConsumer body) {
        Phaser start = new Phaser(count);
        List<Running> threads = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int index = i;
            threads.add(start("worker-" + i, () -> {
                start.arriveAndAwaitAdvance();
                body.accept(index);
            }));
        }
        threads.forEach(Running::join);
    }
}
