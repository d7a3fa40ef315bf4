package io.unheap.bench.lab.duel;

import static io.unheap.bench.lab.duel.Duel.BATCH;

import io.unheap.Engine;
import io.unheap.bench.flow.Event;
import io.unheap.bench.flow.Spool;
import io.unheap.bench.flow.SyntheticFlow;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Setting;
import io.unheap.bench.lab.duel.Duel.DuelSide;
import io.unheap.bench.lab.duel.Duel.DuelWorker;
import io.unheap.bench.replay.JdkBook;
import io.unheap.bench.replay.UnheapBook;
import java.nio.file.Path;
import java.util.List;
import org.openjdk.jmh.infra.Blackhole;

/** The replay's books on one thread, with no queue. At the end of the flow, each side starts again with a new book. */
public final class BookWork {
    /** Stands in for a spool's path when no file was given. */
    public static final String SYNTHETIC = "synthetic";

    /** A longer flow is cut here, since each side holds it on the heap. */
    private static final int MAX_EVENTS = 1_000_000;

    private static final String PEER = "ConcurrentHashMap, ConcurrentSkipListMap";

    private BookWork() {}

    static List<Duel> rows(String flow) {
        return List.of(new Duel(
                "order book on one thread, " + describe(flow),
                PEER,
                1,
                1.5,
                engine -> ours(engine, load(flow)),
                () -> jdk(load(flow))));
    }

    public static String describe(String flow) {
        return flow.equals(SYNTHETIC) ? "synthetic flow" : "flow from file";
    }

    public static String flowOf(LabCell cell) {
        return cell.text(Setting.FLOW).orElse(SYNTHETIC);
    }

    /** Opens a flow, given the path of a {@link Spool} or {@link #SYNTHETIC}. */
    public static Spool open(String flow) {
        return flow.equals(SYNTHETIC) ? Spool.of(SyntheticFlow::standard) : Spool.open(Path.of(flow));
    }

    private static long[] load(String flow) {
        try (Spool spool = open(flow)) {
            int events = (int) Math.min(spool.events(), MAX_EVENTS);
            long[] words = new long[events * Event.WORDS];
            spool.read(0, events, words);
            return words;
        }
    }

    private static DuelSide ours(Engine engine, long[] words) {
        return thread -> new DuelWorker() {
            private UnheapBook book = new UnheapBook(engine, 1);
            private int next;

            @Override
            public int batch(Blackhole sink) {
                if (next == words.length) {
                    book.close();
                    book = new UnheapBook(engine, 1);
                    next = 0;
                }
                int start = next;
                next = Math.min(words.length, start + BATCH * Event.WORDS);
                for (int at = start; at < next; at += Event.WORDS) {
                    book.apply(
                            Event.typeAt(words, at),
                            Event.symbolAt(words, at),
                            Event.idAt(words, at),
                            Event.sizeAt(words, at),
                            Event.priceAt(words, at),
                            Event.buyAt(words, at));
                }
                return (next - start) / Event.WORDS;
            }
        };
    }

    private static DuelSide jdk(long[] words) {
        return thread -> new DuelWorker() {
            private JdkBook book = new JdkBook(1);
            private int next;

            @Override
            public int batch(Blackhole sink) {
                if (next == words.length) {
                    book = new JdkBook(1);
                    next = 0;
                }
                int start = next;
                next = Math.min(words.length, start + BATCH * Event.WORDS);
                for (int at = start; at < next; at += Event.WORDS) {
                    book.apply(
                            Event.typeAt(words, at),
                            Event.symbolAt(words, at),
                            Event.idAt(words, at),
                            Event.sizeAt(words, at),
                            Event.priceAt(words, at),
                            Event.buyAt(words, at));
                }
                return (next - start) / Event.WORDS;
            }
        };
    }
}
