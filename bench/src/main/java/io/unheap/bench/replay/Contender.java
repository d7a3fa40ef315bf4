package io.unheap.bench.replay;

import io.unheap.Engine;
import io.unheap.bench.cli.Names;
import io.unheap.reclaim.FenceMode;
import io.unheap.reclaim.Scheme;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** A kind of book with its kind of queue, and the memory behind them. A measured JVM only ever loads one kind. */
interface Contender extends AutoCloseable {
    String JDK = "jdk";
    String AGRONA = "agrona";
    String CONTROL = "control";

    /**
     * Opens the contender with a name: a scheme's, or one of those above.
     *
     * @param maxBytes the engine's budget, or 0 for its default
     */
    static Contender open(String name, FenceMode fenceMode, long maxBytes) {
        return switch (name) {
            case JDK -> new OnHeap(JdkBook::new, JdkChannel::new, true);
            case AGRONA -> new OnHeap(AgronaBook::new, AgronaChannel::new, false);
            case CONTROL -> new OnHeap(symbols -> new NoBook(), AgronaChannel::new, true);
            default -> {
                Engine.Builder engine = Engine.builder()
                        .scheme(Names.parse(Scheme.class, "scheme", name))
                        .fenceMode(fenceMode);
                yield new OffHeap(maxBytes == 0 ? engine : engine.maxBytes(maxBytes));
            }
        };
    }

    /** Returns whether a name stands for Unheap under some scheme. */
    static boolean isScheme(String name) {
        return !name.equals(JDK) && !name.equals(AGRONA) && !name.equals(CONTROL);
    }

    OrderBook newBook(int symbols);

    Channel newChannel();

    /** Returns whether one thread may read the book while another writes it. */
    boolean allowsConcurrentReaders();

    /** Says that this thread is about to wait, so that reclamation does not wait for it. */
    default void goIdle() {}

    /** Frees the books and channels made so far. Their memory serves the next ones, as a heap's would. */
    default void clear() {}

    default long usedNativeBytes() {
        return 0;
    }

    default long peakNativeBytes() {
        return 0;
    }

    default long peakGarbageBytes() {
        return 0;
    }

    @Override
    default void close() {}

    /** Collections that the garbage collector looks after. */
    record OnHeap(IntFunction<OrderBook> books, Supplier<Channel> channels, boolean allowsConcurrentReaders)
            implements Contender {
        @Override
        public OrderBook newBook(int symbols) {
            return books.apply(symbols);
        }

        @Override
        public Channel newChannel() {
            return channels.get();
        }
    }

    /** Unheap's collections, in an engine that is closed with the contender. */
    final class OffHeap implements Contender {
        private final Engine.Builder settings;
        private final List<Runnable> closers = new CopyOnWriteArrayList<>();
        private Engine engine;

        OffHeap(Engine.Builder settings) {
            this.settings = settings;
            this.engine = settings.build();
        }

        @Override
        public OrderBook newBook(int symbols) {
            UnheapBook book = new UnheapBook(engine, symbols);
            closers.add(book::close);
            return book;
        }

        @Override
        public Channel newChannel() {
            UnheapChannel channel = new UnheapChannel(engine);
            closers.add(channel::close);
            return channel;
        }

        @Override
        public void clear() {
            closers.forEach(Runnable::run);
            closers.clear();
            if (engine.scheme() == Scheme.NONE) { // which frees nothing until its engine closes
                engine.close();
                engine = settings.build();
            } else {
                engine.reclaim();
            }
        }

        @Override
        public boolean allowsConcurrentReaders() {
            return true;
        }

        @Override
        public void goIdle() {
            engine.offline();
        }

        @Override
        public long usedNativeBytes() {
            return engine.stats().usedBytes();
        }

        @Override
        public long peakNativeBytes() {
            return engine.stats().peakCommittedBytes();
        }

        @Override
        public long peakGarbageBytes() {
            return engine.stats().peakRetiredBytes();
        }

        @Override
        public void close() {
            engine.close();
        }
    }
}
