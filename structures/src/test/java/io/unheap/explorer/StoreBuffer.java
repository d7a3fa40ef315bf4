package io.unheap.explorer;

import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;

/**
 * One thread's announcements that the others cannot see yet, as in a processor's store buffer. They are in memory while
 * the thread runs, so that it reads its own, and are taken out again while it does not.
 */
final class StoreBuffer {
    private final List<Store> stores = new ArrayList<>();

    private static final class Store {
        private final VarHandle handle;
        private final Object holder;
        private final int index;
        /** Whichever of the old and the new value is not in memory. */
        private long other;

        Store(VarHandle handle, Object holder, int index) {
            this.handle = handle;
            this.holder = holder;
            this.index = index;
            this.other = inMemory();
        }

        private long inMemory() {
            return holder instanceof long[] array ? array[index] : (long) handle.get(holder);
        }

        void swap() {
            long found = inMemory();
            if (holder instanceof long[] array) {
                array[index] = other;
            } else {
                handle.set(holder, other);
            }
            other = found;
        }
    }

    /** Notes a store that the running thread is about to make. */
    void add(VarHandle handle, Object holder, int index) {
        stores.add(new Store(handle, holder, index));
    }

    int size() {
        return stores.size();
    }

    /** Leaves the running thread's stores in memory for good. */
    void commit() {
        if (!stores.isEmpty()) {
            stores.clear();
        }
    }

    /** Leaves the oldest of the running thread's stores in memory for good. */
    void commit(int oldest) {
        stores.subList(0, oldest).clear();
    }

    /** Takes the stores out of memory, as the thread stops. */
    void hide() {
        for (int i = stores.size() - 1; i >= 0; i--) {
            stores.get(i).swap();
        }
    }

    /** Puts them back. */
    void show() {
        for (int i = 0; i < stores.size(); i++) {
            stores.get(i).swap();
        }
    }
}
