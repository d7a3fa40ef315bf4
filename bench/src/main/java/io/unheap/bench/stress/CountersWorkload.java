package io.unheap.bench.stress;

import io.unheap.collections.LongCounters;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;

/** Threads add to counters, and now and then remove one or drain them all. What comes out must be what went in. */
final class CountersWorkload implements SoakWorkload {
    private static final int OPERATIONS_PER_DRAIN = 500;

    private final LongCounters counters;
    /** For each key, what has been added less what has come out. */
    private final AtomicLongArray balances;

    CountersWorkload(LongCounters counters, int keys) {
        this.counters = counters;
        this.balances = new AtomicLongArray(keys);
    }

    @Override
    public void work(int thread, int operations, SplittableRandom random) {
        for (int operation = 0; operation < operations; operation++) {
            int key = random.nextInt(1 + random.nextInt(balances.length())); // the low keys are hot
            int choice = random.nextInt(OPERATIONS_PER_DRAIN);
            if (choice == 0) {
                drain();
            } else if (choice < 10) {
                balances.addAndGet(key, -counters.remove(key));
            } else {
                long delta = choice < 20 ? random.nextLong() : random.nextInt(1, 10);
                counters.add(key, delta);
                balances.addAndGet(key, delta);
            }
        }
    }

    private void drain() {
        Set<Long> passed = new HashSet<>();
        counters.drain((key, sum) -> {
            if (!passed.add(key) || key < 0 || key >= balances.length()) {
                throw new WrongResultException("a drain passed key " + key + " twice, or made it up");
            }
            balances.addAndGet((int) key, -sum);
        });
    }

    @Override
    public void audit() {
        for (int key = 0; key < balances.length(); key++) {
            if (counters.sum(key) != balances.get(key)) {
                throw new WrongResultException(
                        "key " + key + " ends at " + counters.sum(key) + ", but should at " + balances.get(key));
            }
        }
        drain();
        if (counters.size() != 0) {
            throw new WrongResultException("the size after a drain is " + counters.size());
        }
    }
}
