package io.unheap.explorer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.memory.CounterKind;
import io.unheap.memory.Freelist;
import io.unheap.memory.LlscVariable;
import io.unheap.memory.LockKind;
import io.unheap.memory.NativeCounter;
import io.unheap.memory.NativeLock;

/** The subjects that are not collections. Their calls are for one thread at a time. */
final class BuildingBlocks {
    private BuildingBlocks() {}

    static Subject<BuildingBlock> lock(LockKind kind) {
        return BuildingBlock.subject("lock:" + kind, engine -> new Lock(engine.newLock(kind)));
    }

    static Subject<BuildingBlock> counter(CounterKind kind) {
        return BuildingBlock.subject("counter:" + kind, engine -> new Counter(engine.newCounter(kind)));
    }

    static Subject<BuildingBlock> llsc() {
        return BuildingBlock.subject("llsc", engine -> new Variable(engine.newLlscVariable(2)));
    }

    static Subject<BuildingBlock> freelist() {
        return BuildingBlock.subject("freelist", engine -> new Pool(engine.newFreelist(1)));
    }

    private static final class Lock extends BuildingBlock {
        private final NativeLock lock;
        private boolean unlocking;

        Lock(NativeLock lock) {
            this.lock = lock;
        }

        @Override
        long state() {
            return 0;
        }

        @Override
        Call next(Dice dice) {
            boolean tries = dice.oneIn(2);
            return new Call(tries ? "tryLock, unlock" : "lock, unlock").doing(call -> {
                if (tries) {
                    assertTrue(lock.tryLock());
                } else {
                    lock.lock();
                }
                unlocking = true;
                lock.unlock();
                unlocking = false;
            });
        }

        /** A failed {@code lock} has not happened. A failed {@code unlock} may not have, and is repeated. */
        @Override
        void afterError() {
            try {
                if (unlocking) {
                    lock.unlock();
                }
            } catch (IllegalMonitorStateException notHeld) {
                // it had happened
            }
        }

        @Override
        public void close() {
            lock.close();
        }
    }

    private static final class Counter extends BuildingBlock {
        private final NativeCounter counter;

        Counter(NativeCounter counter) {
            this.counter = counter;
        }

        @Override
        long state() {
            return counter.get();
        }

        @Override
        Call next(Dice dice) {
            return dice.oneIn(3)
                    ? Keyed.get("get", 0, () -> counter.get() + counter.retries())
                    : Keyed.update(
                            new Call("getAndIncrement"), 0, counter::getAndIncrement, old -> old, old -> old + 1);
        }

        @Override
        public void close() {
            counter.close();
        }
    }

    private static final class Variable extends BuildingBlock {
        private final LlscVariable variable;
        private final LlscVariable.Link writer;
        private final LlscVariable.Link watcher;

        Variable(LlscVariable variable) {
            this.variable = variable;
            this.writer = variable.newLink();
            this.watcher = variable.newLink();
        }

        @Override
        long state() {
            long[] words = new long[2];
            variable.read(words);
            assertEquals(words[0], words[1]);
            return words[0];
        }

        @Override
        Call next(Dice dice) {
            long value = dice.value();
            long[] words = new long[2];
            return switch (dice.roll(6)) {
                case 0 -> Keyed.get("read", 0, this::state);
                case 1 ->
                    new Call("loadLinked, and keep it").doing(call -> {
                        watcher.loadLinked(words);
                        assertTrue(watcher.validate());
                    });
                case 2 -> new Call("unlink").doing(call -> watcher.unlink());
                case 3 ->
                    new Call("newLink, loadLinked, close").doing(call -> {
                        LlscVariable.Link link = variable.newLink();
                        link.loadLinked(words);
                        link.close();
                    });
                default ->
                    Keyed.update(
                            new Call("loadLinked, storeConditional", value),
                            0,
                            () -> {
                                do {
                                    writer.loadLinked(words);
                                } while (!writer.storeConditional(new long[] {value, value}));
                                return words[0];
                            },
                            old -> old,
                            old -> value);
            };
        }

        @Override
        public void close() {
            variable.close();
        }
    }

    /** Its state is its capacity. Two leases that have blocks at once must not share one. */
    private static final class Pool extends BuildingBlock {
        private final Freelist list;
        private final Freelist.Lease[] leases = new Freelist.Lease[2];

        Pool(Freelist list) {
            this.list = list;
            for (int i = 0; i < leases.length; i++) {
                leases[i] = list.newLease();
            }
        }

        @Override
        long state() {
            return list.capacity();
        }

        @Override
        Call next(Dice dice) {
            return switch (dice.roll(4)) {
                case 0 ->
                    new Call("expand").doing(call -> {
                        list.expand();
                        call.saw(1, (now, added) -> now.with(0, now.get(0) + added));
                    });
                case 1 ->
                    new Call("contract")
                            .atomic(() -> Call.bit(list.contract()), (now, freed) -> now.with(0, now.get(0) - freed));
                default -> new Call("get, write, read, put").doing(call -> borrow());
            };
        }

        private void borrow() {
            int out = 0;
            while (out < leases.length && leases[out].get()) {
                leases[out].write(0, out);
                out++;
            }
            for (int i = 0; i < out; i++) {
                assertEquals(i, leases[i].read(0));
                leases[i].put();
            }
        }

        /** A lease may or may not have its block, so it is replaced. */
        @Override
        void afterError() {
            for (int i = 0; i < leases.length; i++) {
                leases[i].close();
                try {
                    leases[i] = list.newLease();
                } catch (IllegalStateException refused) {
                    assertTrue(String.valueOf(refused.getMessage()).endsWith(" is closed"));
                }
            }
        }

        @Override
        public void close() {
            list.close();
        }
    }
}
