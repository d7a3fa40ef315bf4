package io.unheap.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.unheap.memory.Words;
import java.lang.invoke.VarHandle;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJJJ_Result;
import org.openjdk.jcstress.infra.results.JJJ_Result;
import org.openjdk.jcstress.infra.results.JJ_Result;

/**
 * The two-location shapes of Batty and others (2011), on {@link Words}. A shape needs a core for each actor: jcstress
 * leaves out those that the machine cannot schedule.
 */
public final class OrderingLitmus {
    private OrderingLitmus() {}

    /** Release and acquire do not order a store before a load. Seeing that shows that the harness can see a race. */
    @JCStressTest
    @Outcome(id = "0, 0", expect = ACCEPTABLE_INTERESTING, desc = "Both loads passed the stores")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class StoreBufferingReleaseAcquire {
        private final long x = Scratch.word();
        private final long y = Scratch.word();

        @Actor
        public void first(JJ_Result r) {
            Words.setRelease(x, 1);
            r.r1 = Words.getAcquire(y);
        }

        @Actor
        public void second(JJ_Result r) {
            Words.setRelease(y, 1);
            r.r2 = Words.getAcquire(x);
        }
    }

    /** Volatile accesses do. */
    @JCStressTest
    @Outcome(id = "0, 0", expect = FORBIDDEN, desc = "Both loads passed the stores")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class StoreBufferingVolatile {
        private final long x = Scratch.word();
        private final long y = Scratch.word();

        @Actor
        public void first(JJ_Result r) {
            Words.setVolatile(x, 1);
            r.r1 = Words.getVolatile(y);
        }

        @Actor
        public void second(JJ_Result r) {
            Words.setVolatile(y, 1);
            r.r2 = Words.getVolatile(x);
        }
    }

    /** So does a full fence, as the schemes use it. */
    @JCStressTest
    @Outcome(id = "0, 0", expect = FORBIDDEN, desc = "Both loads passed the stores")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class StoreBufferingFenced {
        private final long x = Scratch.word();
        private final long y = Scratch.word();

        @Actor
        public void first(JJ_Result r) {
            Words.setRelease(x, 1);
            VarHandle.fullFence();
            r.r1 = Words.getAcquire(y);
        }

        @Actor
        public void second(JJ_Result r) {
            Words.setRelease(y, 1);
            VarHandle.fullFence();
            r.r2 = Words.getAcquire(x);
        }
    }

    /** A release publishes the plain stores before it. The early read tempts the compiler to reuse its value. */
    @JCStressTest
    @Outcome(id = "., 1, 0", expect = FORBIDDEN, desc = "The flag came without the data")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class MessagePassing {
        private final long x = Scratch.word();
        private final long y = Scratch.word();

        @Actor
        public void writer() {
            Words.set(x, 1);
            Words.setRelease(y, 1);
        }

        @Actor
        public void reader(JJJ_Result r) {
            r.r1 = Words.get(x);
            r.r2 = Words.getAcquire(y);
            r.r3 = Words.get(x);
        }
    }

    /** A load cannot see a store that depends on its having happened. */
    @JCStressTest
    @Outcome(id = "1, 1", expect = FORBIDDEN, desc = "Each load saw the other's later store")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class LoadBuffering {
        private final long x = Scratch.word();
        private final long y = Scratch.word();

        @Actor
        public void first(JJ_Result r) {
            r.r1 = Words.getAcquire(x);
            Words.setRelease(y, 1);
        }

        @Actor
        public void second(JJ_Result r) {
            r.r2 = Words.getAcquire(y);
            Words.setRelease(x, 1);
        }
    }

    /** Release and acquire are transitive. It needs three cores. */
    @JCStressTest
    @Outcome(id = "1, 1, 0", expect = FORBIDDEN, desc = "The effect was seen without its cause")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class WriteToReadCausality {
        private final long x = Scratch.word();
        private final long y = Scratch.word();

        @Actor
        public void writer() {
            Words.setRelease(x, 1);
        }

        @Actor
        public void relay(JJJ_Result r) {
            r.r1 = Words.getAcquire(x);
            Words.setRelease(y, 1);
        }

        @Actor
        public void reader(JJJ_Result r) {
            r.r2 = Words.getAcquire(y);
            r.r3 = Words.getAcquire(x);
        }
    }

    /** All threads see volatile stores in one order. It needs four cores. */
    @JCStressTest
    @Outcome(id = "1, 0, 1, 0", expect = FORBIDDEN, desc = "The readers disagree on the order")
    @Outcome(expect = ACCEPTABLE)
    @State
    public static class IndependentReadsOfIndependentWrites {
        private final long x = Scratch.word();
        private final long y = Scratch.word();

        @Actor
        public void writeX() {
            Words.setVolatile(x, 1);
        }

        @Actor
        public void writeY() {
            Words.setVolatile(y, 1);
        }

        @Actor
        public void readXThenY(JJJJ_Result r) {
            r.r1 = Words.getVolatile(x);
            r.r2 = Words.getVolatile(y);
        }

        @Actor
        public void readYThenX(JJJJ_Result r) {
            r.r3 = Words.getVolatile(y);
            r.r4 = Words.getVolatile(x);
        }
    }
}
