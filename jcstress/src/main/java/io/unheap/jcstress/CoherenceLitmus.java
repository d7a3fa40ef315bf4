package io.unheap.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.unheap.memory.Words;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** The four coherence shapes of Batty and others (2011), on {@link Words}: one word has one order of stores. */
public final class CoherenceLitmus {
    private CoherenceLitmus() {}

    /** CoRR: a later read does not see an earlier store. */
    @JCStressTest
    @Outcome(
            id = {"1, 0", "2, 0", "2, 1"},
            expect = FORBIDDEN,
            desc = "The reads went back in time")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class ReadRead {
        private final long x = Scratch.word();

        @Actor
        public void writer() {
            Words.setRelease(x, 1);
            Words.setRelease(x, 2);
        }

        @Actor
        public void reader(JJ_Result r) {
            r.r1 = Words.getAcquire(x);
            r.r2 = Words.getAcquire(x);
        }
    }

    /** CoWR: a read does not see a store that the thread's own has overwritten. */
    @JCStressTest
    @Outcome(
            id = {"0, .", "2, 1"},
            expect = FORBIDDEN,
            desc = "The read saw an overwritten value")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class WriteRead {
        private final long x = Scratch.word();

        @Actor
        public void first(JJ_Result r) {
            Words.setRelease(x, 1);
            r.r1 = Words.getAcquire(x);
        }

        @Actor
        public void second() {
            Words.setRelease(x, 2);
        }

        @Arbiter
        public void last(JJ_Result r) {
            r.r2 = Words.getAcquire(x);
        }
    }

    /** CoWW: stores that are ordered across threads take effect in that order. */
    @JCStressTest
    @Outcome(id = "1, 1", expect = FORBIDDEN, desc = "The earlier store won")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class WriteWrite {
        private final long x = Scratch.word();
        private final long y = Scratch.word();

        @Actor
        public void first() {
            Words.setRelease(x, 1);
            Words.setRelease(y, 1);
        }

        @Actor
        public void second(JJ_Result r) {
            r.r1 = Words.getAcquire(y);
            Words.setRelease(x, 2);
        }

        @Arbiter
        public void last(JJ_Result r) {
            r.r2 = Words.getAcquire(x);
        }
    }

    /** CoRW: a store comes after the store that its thread has read. */
    @JCStressTest
    @Outcome(
            id = {"2, .", "1, 1"},
            expect = FORBIDDEN,
            desc = "The store came before the one that was read")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class ReadWrite {
        private final long x = Scratch.word();

        @Actor
        public void first() {
            Words.setRelease(x, 1);
        }

        @Actor
        public void second(JJ_Result r) {
            r.r1 = Words.getAcquire(x);
            Words.setRelease(x, 2);
        }

        @Arbiter
        public void last(JJ_Result r) {
            r.r2 = Words.getAcquire(x);
        }
    }
}
