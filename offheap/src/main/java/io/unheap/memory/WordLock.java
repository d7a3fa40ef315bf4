package io.unheap.memory;

/** A test-and-test-and-set lock in one native word, which is 0 when free: small enough for every node to have one. */
public final class WordLock {
    private WordLock() {}

    /** Takes the lock at {@code address}. It is not reentrant. */
    public static void lock(long address) {
        int waited = 0;
        while (!tryLock(address)) {
            waited = Spinning.pause(waited);
        }
    }

    /** Takes the lock if it is free, and returns whether it did. */
    public static boolean tryLock(long address) {
        return Words.getAcquire(address) == 0 && Words.compareAndSet(address, 0, 1);
    }

    /** Frees the lock. */
    public static void unlock(long address) {
        Words.setRelease(address, 0);
    }
}
