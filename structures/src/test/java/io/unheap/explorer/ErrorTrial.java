package io.unheap.explorer;

import io.unheap.Engine;
import io.unheap.collections.LongQueue;
import io.unheap.collections.LongSortedMap;
import io.unheap.collections.NativeCollection;
import io.unheap.explorer.Errors.Cleanup;
import io.unheap.reclaim.FenceMode;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls that follow from one seed, which can be replayed with an {@code Error} at any step; and the checks after it. */
final class ErrorTrial<C extends NativeCollection> {
    private static final int CALLS = 10;
    private static final int LATER_CALLS = 5;
    private static final List<Kind> KINDS = List.of(Kind.values());
    private static final Contents NOTHING = Contents.of(entries -> {});

    /** The calls that every collection has, beside those of its model. */
    enum Kind {
        MODEL,
        CLEAR,
        CLOSE,
        CREATE
    }

    /** How a call went undisturbed: its steps, its effects, and the contents before it and after each effect. */
    record Rehearsal(Kind kind, List<Long> steps, List<Call.Effect> effects, List<Contents> states) {}

    private final Victim<C> victim;
    private final Subject<C> subject;
    private final Scheme scheme;
    private final long seed;

    ErrorTrial(Victim<C> victim, Scheme scheme, long seed) {
        this.victim = victim;
        this.subject = victim.subject;
        this.scheme = scheme;
        this.seed = seed;
    }

    List<Rehearsal> rehearse() {
        List<Rehearsal> rehearsals = new ArrayList<>();
        try (Run run = new Run()) {
            for (int i = 0; i < CALLS; i++) {
                Call call = run.next(i);
                List<Long> steps = new ArrayList<>();
                Errors.trace(call::run, steps::add);
                rehearsals.add(new Rehearsal(run.kind, steps, call.effects, run.apply(call)));
            }
        }
        return rehearsals;
    }

    /** Fails a step, and checks the calls that follow. */
    void fail(List<Rehearsal> rehearsals, int index, int step, Cleanup cleanup, boolean dies) {
        replay(index, step, cleanup, dies, rehearsals.get(index));
    }

    /** Fails a step, and closes the collection before any other call can have tidied it. */
    void failAndClose(int index, int step) {
        replay(index, step, Cleanup.FAILS, true, null);
    }

    private void replay(int index, int step, Cleanup cleanup, boolean dies, @Nullable Rehearsal toCheck) {
        String where = "step " + step;
        List<Object> log = List.of();
        try (Run run = new Run()) {
            log = run.log;
            for (int i = 0; i < index; i++) {
                run.perform(run.next(i));
            }
            Call call = run.next(index);
            run.log.add(call + " fails");
            where = Errors.failAt(step, cleanup, step % 8, call::run);
            require(where != null, "The replay took fewer steps than the rehearsal");
            run.survive(toCheck, dies);
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError(
                    String.format(
                            "%s: %s%nThe Error came before %s; the clean-up %s; the thread %s%nSeed %d: %s",
                            subject.nameUnder(scheme), e, where, cleanup, dies ? "died" : "went on", seed, log),
                    e);
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }

    /** One engine's life. */
    private final class Run implements AutoCloseable {
        private final Dice dice = new Dice(seed);
        private final List<Object> log = new ArrayList<>();
        private final Actor[] actors = {new Actor(1, dice.oneIn(4)), new Actor(2, false)};
        private final Engine engine;
        private final C collection;
        private Kind kind = Kind.MODEL;

        private Possibilities expected;

        Run() {
            Engine.Builder settings = Rig.settings(scheme)
                    .maxBytes(16 << 20)
                    .fenceMode(dice.oneIn(4) ? FenceMode.FULL : FenceMode.ASYMMETRIC)
                    .retireBatch(1 + dice.roll(2))
                    .quiescentPeriod(1);
            pickThread();
            engine = (subject.sameHashes ? settings : settings.seed(seed)).build();
            collection = subject.preparation.apply(engine, dice);
            dice.start = subject.model.contents(collection);
            expected = new Possibilities(List.of(dice.start), List.of());
        }

        private void pickThread() {
            Hooks.actor = actors[dice.roll(2)];
        }

        /** Picks a thread and makes up its call. Only the last call closes. */
        Call next(int index) {
            pickThread();
            Kind choice = index == CALLS - 1 ? KINDS.get(dice.roll(KINDS.size())) : Kind.MODEL;
            kind = choice == Kind.CREATE && !victim.startsEmpty ? Kind.MODEL : choice;
            return switch (kind) {
                case MODEL -> dice.oneIn(8) ? extra() : modelCall();
                case CLEAR -> new Call("clear").doing(call -> collection.clear());
                case CLOSE -> new Call("close").doing(call -> collection.close());
                case CREATE -> new Call("create").doing(call -> prepareAnother());
            };
        }

        /** It is left for the engine to close. */
        private void prepareAnother() {
            C unused = subject.preparation.apply(engine, new Dice(seed + 1));
        }

        private Call modelCall() {
            dice.thread = dice.roll(2);
            return subject.model.next(collection, dice);
        }

        /** The calls that no model has, because they are not linearizable. */
        private Call extra() {
            if (collection instanceof LongSortedMap map && dice.oneIn(2)) {
                boolean last = dice.oneIn(2);
                return new Call(last ? "pollLast" : "pollFirst")
                        .atomic(
                                () -> Call.bit(last ? map.pollLast((k, v) -> {}) : map.pollFirst((k, v) -> {})),
                                (now, found) -> now.without(last ? now.size() - 1 : 0));
            }
            return new Call("size, isEmpty, counters, iterator").doing(call -> {
                collection.size();
                collection.isEmpty();
                collection.counters();
                if (collection instanceof LongQueue queue) {
                    queue.iterator();
                }
            });
        }

        void perform(Call call) {
            log.add(call);
            Errors.requireEnd(call::run);
            apply(call);
        }

        /** Moves the model on by a call that has returned, and returns the states that it went through. */
        List<Contents> apply(Call call) {
            require(!call.refused, "A call was refused as closed");
            List<Contents> states = new ArrayList<>(List.of(dice.start));
            for (Call.Effect effect : call.effects) {
                expect(call, effect.rule(), effect.result());
                states.add(dice.start);
            }
            return states;
        }

        private void expect(Object what, Call.Rule rule, long result) {
            if (!expected.tryApply(rule, result)) {
                throw new AssertionError(what + " gave " + result + ", which is impossible from " + expected);
            }
            dice.start = expected.any();
        }

        private void expectContents(Contents found) {
            expect(found, (now, unused) -> now.equals(found) ? now : null, 0);
        }

        /** Checks all that is promised after an {@code Error} in the present thread's call. */
        void survive(@Nullable Rehearsal failed, boolean dies) {
            if (collection instanceof BuildingBlock block) {
                block.afterError();
            }
            if (dies) {
                Hooks.actor.dead = true;
                actors[Hooks.actor.equals(actors[0]) ? 0 : 1] = new Actor(3, false);
            }
            pickThread();
            try {
                if (failed != null && kind != Kind.CLOSE) {
                    goOn(failed);
                }
            } catch (IllegalStateException e) {
                if (!victim.mayBreak || !String.valueOf(e.getMessage()).contains("an Error")) {
                    throw e;
                }
            }
            collection.close();
            engine.reclaim();
        }

        private void goOn(Rehearsal failed) {
            Contents before = dice.start;
            Contents found = subject.model.contents(collection);
            require(kind != Kind.CLEAR || isPartOf(found, before), "clear() has made something up");
            expected = new Possibilities(
                    kind == Kind.CLEAR ? List.of(found) : failed.states(),
                    victim.mayFinishLate ? effectsOf(failed, found) : List.of());
            expectContents(found);
            long slack = Math.max(1, before.size() - found.size());
            callAndCompare(slack);
            if (scheme == Scheme.REFERENCE_COUNTING) { // which may free a node that was never retired: have it reused
                prepareAnother();
            }
            engine.reclaim();
            callAndCompare(slack);
            if (!(collection instanceof BuildingBlock)) {
                log.add("clear()");
                collection.clear();
                expect("clear()", (now, unused) -> NOTHING, 0);
                callAndCompare(slack);
            }
        }

        private List<Call.Rule> effectsOf(Rehearsal failed, Contents left) {
            List<Call.Rule> rules = new ArrayList<>();
            failed.effects().forEach(effect -> rules.add(effect.rule()));
            for (int i = 0; kind == Kind.CLEAR && i < left.size(); i++) {
                long key = left.key(i);
                rules.add((now, unused) -> now.key(now.ceiling(key)) == key ? now.without(now.ceiling(key)) : now);
            }
            return rules;
        }

        private void callAndCompare(long slack) {
            expect(
                    "isEmpty()",
                    (now, empty) -> empty == Call.bit(now.size() == 0) ? now : null,
                    Call.bit(collection.isEmpty()));
            for (int i = 0; i < LATER_CALLS; i++) {
                pickThread();
                perform(modelCall());
            }
            expectContents(subject.model.contents(collection));
            require(Math.abs(collection.size() - dice.start.size()) <= slack, "size() is off by more than one");
        }

        private boolean isPartOf(Contents part, Contents whole) {
            int matched = 0;
            for (int i = 0; i < whole.size() && matched < part.size(); i++) {
                matched += whole.key(i) == part.key(matched) && whole.value(i) == part.value(matched) ? 1 : 0;
            }
            return matched == part.size();
        }

        @Override
        public void close() {
            // A thread that could not leave would keep the engine's memory.
            for (Actor actor : actors) {
                actor.dead = true;
            }
            Hooks.actor = new Actor(4, false);
            engine.close();
        }
    }
}
