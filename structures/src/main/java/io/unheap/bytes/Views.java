package io.unheap.bytes;

import io.unheap.reclaim.Guard;

/** A guard's views. They are lent in rotation, so that one kept by mistake stays closed during the next callbacks. */
public final class Views {
    private static final int COUNT = 16;

    private final ReadView[] readers = new ReadView[COUNT];
    private final WriteView[] writers = new WriteView[COUNT];
    private int turn;

    private Views() {
        for (int i = 0; i < COUNT; i++) {
            readers[i] = new ReadView();
            writers[i] = new WriteView();
        }
    }

    public static Views of(Guard guard) {
        return guard.attachment(Views.class, Views::new);
    }

    public static ReadView read(Guard guard, long address, int length) {
        return of(guard).read(address, length);
    }

    ReadView read(long address, int length) {
        ReadView view = readers[turn++ & (COUNT - 1)];
        view.open(address, length);
        return view;
    }

    public static WriteView write(Guard guard, long address, int length) {
        Views views = of(guard);
        WriteView view = views.writers[views.turn++ & (COUNT - 1)];
        view.open(address, length);
        return view;
    }
}
