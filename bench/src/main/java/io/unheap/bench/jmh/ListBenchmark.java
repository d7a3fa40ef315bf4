package io.unheap.bench.jmh;

import io.unheap.Engine;
import io.unheap.collections.LongSet;
import io.unheap.collections.Options;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A read-only walk to the end of a 256-node list: any list-based set, or {@code heap} for plain Java objects. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class ListBenchmark {
    private static final int NODES = 256;

    @Param("michael-list")
    public String impl;

    private long absentKey = NODES;
    private Engine engine;
    private LongPredicate contains;

    private record Node(long key, @Nullable Node next) {
        boolean contains(long wanted) {
            Node node = this;
            while (node != null && node.key < wanted) {
                node = node.next;
            }
            return node != null && node.key == wanted;
        }
    }

    @Setup
    public void fill() {
        engine = Contenders.engine(impl);
        if (impl.equals("heap")) {
            Node head = new Node(NODES - 1, null);
            for (long key = NODES - 2; key >= 0; key--) {
                head = new Node(key, head);
            }
            contains = head::contains;
        } else {
            LongSet set = (LongSet) Contenders.collection(engine, "set", impl, Options.DEFAULTS);
            for (long key = NODES - 1; key >= 0; key--) {
                set.add(key);
            }
            contains = set::contains;
        }
    }

    @TearDown
    public void close() {
        engine.close();
    }

    @Benchmark
    public boolean walk() {
        return contains.test(absentKey);
    }
}
