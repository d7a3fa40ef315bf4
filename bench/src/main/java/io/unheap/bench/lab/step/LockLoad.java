package io.unheap.bench.lab.step;

import io.unheap.Engine;
import io.unheap.bench.cli.Names;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.Setting;
import io.unheap.memory.LockKind;
import io.unheap.memory.NativeLock;

/** One lock, named by its {@link LockKind}, under which every thread adds to one count. */
final class LockLoad implements Load {
    private static final int PADDED = 32;

    private final Engine engine = smallEngine();
    private final Step step;

    LockLoad(LabCell cell) {
        step = increment(
                engine.newLock(Names.parse(LockKind.class, "lock", cell.algorithm())), cell.number(Setting.HOLD, 0));
    }

    static Engine smallEngine() {
        return Engine.builder().maxBytes(64L << 20).build();
    }

    /** Returns a step that any number of threads may share. */
    static Step increment(NativeLock lock, long holdNanos) {
        long[] count = new long[PADDED];
        return (turn, random) -> {
            lock.lock();
            try {
                if (holdNanos > 0) {
                    Load.work(holdNanos);
                }
                return count[PADDED / 2]++;
            } finally {
                lock.unlock();
            }
        };
    }

    @Override
    public Step stepFor(int thread) {
        return step;
    }

    @Override
    public void close() {
        engine.close();
    }
}
