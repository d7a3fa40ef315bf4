package io.unheap.explorer;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Runs the threads of one history, one at a time, in bursts of random length. A thread that loses its turn may be
 * <em>stalled</em> until the others have finished several calls, which is the time that it takes to free and reuse a node.
 *
 * <p>Bursts alone would seldom end at a site that is passed once in a thousand steps. So each history also picks some
 * sites as <em>traps</em>, whatever their frequency, at which a thread is likely to stall.
 *
 * <p>A stall is never cut short for a call that claims not to block. Such a call must therefore finish alone.
 */
final class Scheduler {
    private static final int[] MEAN_BURSTS = {3, 10, 30, 100, 300, 1000};
    private static final int[] SITES_PER_TRAP = {8, 16, 32, 64, Integer.MAX_VALUE};
    /** Steps with no call ending, after which a call that may block is taken to be waiting for a stalled thread. */
    private static final int PATIENCE = 400;
    /** Steps with no call ending, after which a call that may not block is left to run alone. */
    private static final int CONTENTION = 5_000;

    private static final int HOPELESS = 2_000_000;

    /** Whether announcements stay invisible until a fence or a barrier. */
    final boolean delaysStores;

    private final SplittableRandom random;
    private final Trace trace;
    private final List<Runner> unfinished = new ArrayList<>();
    private final List<Actor> actors = new ArrayList<>();
    private final int meanBurst;
    private final int burstsPerStall;
    private final int trapSalt;
    private final int trapsBelow;

    private @Nullable Runner running;
    private @Nullable Throwable failure;
    private long steps;
    private long burstEnd;
    private long lastReturn;
    private int returns;
    private int clock;

    private final class Runner {
        private final Actor actor;
        private final Coroutine coroutine;
        private boolean mayBlock;
        /** The number of calls that must have returned before it runs again. */
        private int stalledUntil;

        Runner(Actor actor, List<Call> calls, boolean dies) {
            this.actor = actor;
            this.coroutine = new Coroutine(() -> {
                for (int i = 0; i < calls.size() && failure == null; i++) {
                    perform(calls.get(i));
                }
                if (dies) {
                    actor.stores.commit();
                    actor.dead = true;
                    trace.add(actor, "dies", "");
                } else if (actor.stores.size() > 0) {
                    trace.add(actor, "goes idle, with stores unseen", "");
                }
                unfinished.remove(this);
                running = pick();
            });
        }

        private void perform(Call call) {
            mayBlock = call.mayBlock;
            if (random.nextInt(3) == 0) { // or every call would overlap the next of another thread
                switchAway("its next call", false);
            }
            trace.add(actor, "calls", call);
            call.invoked = ++clock;
            try {
                call.run();
            } catch (RuntimeException | Error e) {
                failure = e;
            }
            call.returned = ++clock;
            trace.add(actor, failure == null ? "gets" : "throws", failure == null ? call.outcome() : failure);
            returns++;
            lastReturn = steps;
        }
    }

    Scheduler(SplittableRandom random, Trace trace) {
        this.random = random;
        this.trace = trace;
        this.delaysStores = random.nextInt(4) != 0;
        this.meanBurst = MEAN_BURSTS[random.nextInt(MEAN_BURSTS.length)];
        this.burstsPerStall = 2 << random.nextInt(4);
        this.trapSalt = random.nextInt() | 1;
        this.trapsBelow = Integer.MAX_VALUE / SITES_PER_TRAP[random.nextInt(SITES_PER_TRAP.length)];
    }

    /** Adds a thread, which may die once it has made its calls. */
    void add(Actor actor, List<Call> calls, boolean dies) {
        actors.add(actor);
        unfinished.add(new Runner(actor, calls, dies));
    }

    /** Runs every call, and throws if one throws or cannot finish. */
    void run() {
        Actor caller = Hooks.actor;
        Hooks.scheduler = this;
        try {
            running = pick();
            while (running != null && failure == null) {
                Runner runner = running;
                Hooks.actor = runner.actor;
                runner.actor.stores.show();
                runner.coroutine.resume();
                runner.actor.stores.hide();
            }
        } finally {
            Hooks.scheduler = null;
            Hooks.actor = caller;
            actors.forEach(Scheduler::publish);
        }
        if (failure != null) {
            throw new AssertionError(failure.toString(), failure);
        }
    }

    void step(int site, String what) {
        if (++steps >= burstEnd) {
            switchAway(what, random.nextInt(burstsPerStall) == 0);
        } else if ((site * trapSalt) >>> 1 < trapsBelow && random.nextInt(3) == 0) {
            switchAway(what, true);
        }
        if (Trace.EVERY_STEP) {
            trace.add(Hooks.actor, "  ", what);
        }
    }

    /** The running thread says that it is waiting. If it may, the others get their turn. */
    void pause(int site, String what) {
        if (running != null && running.mayBlock) {
            releaseAll();
            switchAway(what, false);
        }
        step(site, what);
    }

    /** Makes the announcements of the threads that are not running visible. */
    void publishAll() {
        for (Actor actor : actors) {
            if (!actor.equals(Hooks.actor)) {
                publish(actor);
            }
        }
    }

    private static void publish(Actor actor) {
        actor.stores.show();
        actor.stores.commit();
    }

    private void releaseAll() {
        unfinished.forEach(runner -> runner.stalledUntil = 0);
        publishAll();
    }

    private void switchAway(String what, boolean stall) {
        Runner self = running;
        if (self == null) {
            throw new IllegalStateException("No thread is running");
        }
        long waited = steps - lastReturn;
        if (waited > HOPELESS) {
            failure = new AssertionError((self.mayBlock ? "No call returns: " : "No solo progress: ") + self.actor
                    + " is still at " + what + " after " + waited + " steps");
            Coroutine.suspend();
        }
        if (!self.mayBlock && waited > CONTENTION) {
            return;
        }
        if (self.mayBlock && waited > PATIENCE) {
            releaseAll();
        }
        if (stall) {
            self.stalledUntil = returns + (random.nextBoolean() ? 1 + random.nextInt(4) : 100);
        }
        running = pick();
        if (!self.equals(running)) {
            StoreBuffer stores = self.actor.stores;
            if (stores.size() > 0 && random.nextInt(4) == 0) {
                stores.commit(1 + random.nextInt(stores.size()));
            }
            trace.add(self.actor, stores.size() > 0 ? "stops, with stores unseen, before" : "stops before", what);
            Coroutine.suspend();
        }
    }

    /** Returns a thread that is not stalled, or else wakes one. Starts its burst. */
    private @Nullable Runner pick() {
        int count = unfinished.size();
        if (count == 0) {
            return null;
        }
        burstEnd = steps + 1 + random.nextInt(2 * meanBurst);
        int first = random.nextInt(count);
        for (int i = 0; i < count; i++) {
            Runner runner = unfinished.get((first + i) % count);
            if (runner.stalledUntil <= returns) {
                return runner;
            }
        }
        Runner woken = unfinished.get(first);
        woken.stalledUntil = 0;
        return woken;
    }
}
