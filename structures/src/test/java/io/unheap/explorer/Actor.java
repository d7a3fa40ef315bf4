package io.unheap.explorer;

/** A logical thread. It is never started: it is what the library gets when it asks for the current thread. */
final class Actor extends Thread {
    final long id;
    /** A virtual thread borrows a spare record for each call, where a platform thread has a resident one. */
    final boolean virtual;

    final StoreBuffer stores = new StoreBuffer();
    boolean dead;

    Actor(long id, boolean virtual) {
        super("actor");
        this.id = id;
        this.virtual = virtual;
    }

    @Override
    public String toString() {
        return (virtual ? "V" : "T") + id;
    }
}
