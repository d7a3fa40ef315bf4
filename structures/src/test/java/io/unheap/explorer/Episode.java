package io.unheap.explorer;

import io.unheap.Engine;
import io.unheap.collections.NativeCollection;
import io.unheap.memory.check.MemoryViolation;
import io.unheap.memory.check.Shadow;
import io.unheap.reclaim.FenceMode;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.reclaim.Scope;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;

/**
 * The life of one engine, which follows from one seed: a preparation, a few histories, and an audit for leaks. In the last
 * history one or two threads may close the collection or the engine under the others.
 */
final class Episode<C extends NativeCollection> {
    private static final int MOST_THREADS = 4;
    private static final int MOST_CALLS = 3;
    /** Thread ids this far apart compete for one place in the roster's tables. */
    private static final int SAME_PLACE = 256;

    private final Subject<C> subject;
    private final Scheme scheme;
    private final long seed;
    private final Dice dice;
    private final Trace trace = new Trace();
    private final FenceMode fences;
    private final Engine engine;
    private final Actor[] actors = new Actor[MOST_THREADS];
    private long lastId;
    private int history;

    Episode(Subject<C> subject, Scheme scheme, long seed) {
        if (!(Episode.class.getClassLoader().getName().equals("explorer") && Shadow.ENABLED)) {
            throw new IllegalStateException(
                    "The explorer needs @ExtendWith(Sandboxed.class) and -Dunheap.checked=true");
        }
        this.subject = subject;
        this.scheme = scheme;
        this.seed = seed;
        this.dice = new Dice(seed);
        this.fences = dice.oneIn(3) ? FenceMode.FULL : FenceMode.ASYMMETRIC;
        Engine.Builder settings = Rig.settings(scheme)
                .maxBytes(16 << 20)
                .fenceMode(fences)
                .retireBatch(dice.oneIn(4) ? 2 : 1)
                .quiescentPeriod(dice.oneIn(4) ? 2 : 1);
        this.engine = (subject.sameHashes ? settings : settings.seed(seed)).build();
    }

    void run() {
        try (engine) {
            for (int i = 0; i < actors.length; i++) {
                actors[i] = newActor();
            }
            // If the first thread prepares, the engine has a single record until another thread arrives.
            Hooks.actor = dice.oneIn(2) ? actors[0] : newActor();
            live(subject.preparation.apply(engine, dice));
        } catch (RuntimeException | AssertionError e) {
            String name = subject.nameUnder(scheme);
            throw new AssertionError(
                    String.format(
                            "%s: %s%nReplay with -Dunheap.only='^%s$' -Dunheap.seed=%d%nHistory %d, %s fences:%n%s",
                            name, e.getMessage(), name, seed, history, fences, trace),
                    e);
        }
    }

    private Actor newActor() {
        lastId += dice.oneIn(8) ? SAME_PLACE : 1;
        return new Actor(lastId, dice.oneIn(4));
    }

    private void live(C collection) {
        long base;
        try (Guard guard = engine.newGate(0).enter()) {
            base = guard.base();
        }
        dice.start = subject.model.contents(collection);
        for (history = 1; history < subject.historiesInARow; history++) {
            runHistory(collection, List.of());
        }
        List<Call> closings = new ArrayList<>();
        for (int left = dice.roll(3); left > 0; left--) {
            closings.add(closing(collection));
        }
        runHistory(collection, closings);
        if (closings.isEmpty()) {
            collection.close();
        }
        if (engine.isClosed()) {
            require(isReleased(base), "Leak: every call has returned, and the closed engine still has its memory");
        } else {
            require(engine.stats().liveBytes() == 0, "Leak: the closed collection still has live bytes");
            Rig.assertNoLeak(engine);
        }
    }

    private Call closing(C collection) {
        return switch (dice.roll(5)) {
            case 0, 1 -> new Call("engine.close").doing(call -> engine.close());
            default -> new Call("close").doing(call -> collection.close());
        };
    }

    private static boolean isReleased(long base) {
        try {
            Shadow.checkRead(base);
            return false;
        } catch (MemoryViolation violation) {
            return String.valueOf(violation.getMessage()).contains("in no open region");
        }
    }

    private void runHistory(C collection, List<Call> closings) {
        trace.startHistory();
        trace.add("", "from", dice.start);
        if (scheme == Scheme.QSBR) {
            engine.offline(); // or the thread that reads the contents would keep everything from being freed
        }
        boolean thinning = dice.oneIn(24);
        if (thinning) {
            markRecordsUnused();
        }
        Scheduler scheduler = new Scheduler(dice.random, trace);
        List<Call> onCollection = new ArrayList<>();
        int threads = dice.oneIn(8) ? MOST_THREADS : 2 + dice.roll(2);
        int closer = dice.roll(threads);
        for (int thread = 0; thread < threads; thread++) {
            List<Call> calls = callsOf(thread, collection);
            onCollection.addAll(calls);
            addHousekeeping(calls);
            if (thinning && thread == 0) {
                Call sweep = new Call("engine.reclaim").doing(call -> engine.reclaim());
                sweep.mayBlock = true;
                calls.addFirst(sweep);
            }
            int closing = (closer + thread) % threads;
            if (closing < closings.size()) {
                calls.add(dice.roll(calls.size() + 1), closings.get(closing));
            }
            boolean dies = !actors[thread].equals(Hooks.actor) && dice.oneIn(8);
            scheduler.add(actors[thread], calls, dies);
            if (dies) {
                actors[thread] = newActor();
            }
        }
        scheduler.run();
        check(collection, onCollection, closings);
    }

    /** Crowds the roster and sweeps it, so that the next sweep removes records just as their threads come back. */
    private void markRecordsUnused() {
        Actor self = Hooks.actor;
        for (int i = 0; i < MOST_THREADS; i++) {
            Hooks.actor = new Actor(++lastId, false);
            engine.offline();
        }
        Hooks.actor = self;
        engine.reclaim();
    }

    private List<Call> callsOf(int thread, C collection) {
        dice.thread = thread;
        List<Call> calls = new ArrayList<>();
        // Under epochs it takes several removals, while another thread is stalled, before a node is freed.
        for (int left = 1 + dice.roll(thread == 1 ? 3 * MOST_CALLS : MOST_CALLS); left > 0; left--) {
            Call call = subject.model.next(collection, dice);
            call.mayBlock = call.lookup ? subject.lookupsBlock : subject.updatesBlock;
            calls.add(call);
        }
        return calls;
    }

    private void addHousekeeping(List<Call> calls) {
        if (dice.oneIn(8)) {
            Call sweep = dice.oneIn(16)
                    ? new Call("engine.trim").doing(call -> engine.trim())
                    : new Call("engine.reclaim").doing(call -> engine.reclaim());
            sweep.mayBlock = !dice.oneIn(32); // it waits for a bounded time, which is long to sit through
            calls.add(dice.roll(calls.size() + 1), sweep);
        }
        if (scheme == Scheme.QSBR && dice.oneIn(2)) {
            calls.add(1 + dice.roll(calls.size()), new Call("engine.offline").doing(call -> engine.offline()));
        }
        if (scheme == Scheme.EPOCH && dice.oneIn(6)) {
            List<Scope> open = new ArrayList<>();
            calls.addFirst(new Call("engine.scope").doing(call -> open.add(engine.scope())));
            calls.add(new Call("scope.close").doing(call -> open.forEach(Scope::close)));
        }
    }

    private void check(C collection, List<Call> calls, List<Call> closings) {
        for (Call call : calls) {
            if (call.refused && closings.stream().allMatch(closing -> call.returned < closing.invoked)) {
                throw new AssertionError(call + " was refused before anything was closed");
            }
            for (Call closing : closings) {
                if (!call.refused && call.invoked > closing.returned) {
                    throw new AssertionError(call + " was let in after " + closing);
                }
            }
        }
        Contents end = closings.isEmpty() ? subject.model.contents(collection) : null;
        trace.add("", "to", end == null ? "closed" : end);
        require(Linearizer.explains(calls, dice.start, end), "Not linearizable");
        if (end != null) {
            require(collection.size() == end.size(), "size() is wrong while nobody writes");
            dice.start = end;
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }
}
