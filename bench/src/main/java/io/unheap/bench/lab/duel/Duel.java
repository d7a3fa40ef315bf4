package io.unheap.bench.lab.duel;

import io.unheap.Engine;
import io.unheap.bench.lab.keys.KeyBatches;
import java.util.function.Function;
import java.util.function.Supplier;
import org.openjdk.jmh.infra.Blackhole;

/**
 * One row of the group {@code work}: a workload written twice, once for us and once for a peer. {@link DuelBenchmark}
 * runs the two in turn in one JVM. To add a row, write the two sides in a file like {@link LevelsWork}, and list them in
 * {@link Duels}.
 *
 * @param target the least ratio of our rate to the peer's that we aim for, or 0 for none
 * @param ours sets our side up in an engine, which is closed afterwards
 */
public record Duel(
        String name,
        String against,
        int threads,
        double target,
        Function<Engine, DuelSide> ours,
        Supplier<DuelSide> peer) {
    /** About how many operations a batch should do, so that the call to it does not show. */
    static final int BATCH = KeyBatches.SIZE;

    /** One contender's structures, set up and ready for work. */
    public interface DuelSide {
        /** Returns a thread's share of the work. It is called once by each thread; they are numbered from 0. */
        DuelWorker worker(int thread);

        /** Releases what neither the engine nor the garbage collector would. */
        default void close() {}
    }

    /** One thread's loop. Each side has its own, so that the compiler sees one kind of structure in it. */
    public interface DuelWorker {
        /**
         * Does a batch of operations, and returns how many count. Between a producer and a consumer, the producer
         * returns 0 and the consumer what it received. Neither may wait for the other without limit: the other may
         * have finished its round.
         */
        int batch(Blackhole sink);
    }

    /** Returns what tells this row from every other. */
    public String id() {
        return name + " / " + against;
    }
}
