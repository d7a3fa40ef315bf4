package io.unheap.parts;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Atomic access to the few words that structures share on the heap. */
public final class Fields {
    private Fields() {}

    /** Returns the handle of a {@code long} field of the class that made {@code lookup}. */
    public static VarHandle ofLong(MethodHandles.Lookup lookup, String name) {
        return of(lookup, name, long.class);
    }

    /** As {@link #ofLong}, for a field of any type. */
    public static VarHandle of(MethodHandles.Lookup lookup, String name, Class<?> type) {
        try {
            return lookup.findVarHandle(lookup.lookupClass(), name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("No field " + name, e);
        }
    }
}
