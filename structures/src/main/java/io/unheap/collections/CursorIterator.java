package io.unheap.collections;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** A cursor as an iterator that cannot remove. */
final class CursorIterator<T> implements Iterator<T> {
    private final BooleanSupplier advance;
    private final Supplier<T> current;
    private boolean ahead;

    CursorIterator(BooleanSupplier advance, Supplier<T> current) {
        this.advance = advance;
        this.current = current;
    }

    @Override
    public boolean hasNext() {
        ahead = ahead || advance.getAsBoolean();
        return ahead;
    }

    @Override
    public T next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        ahead = false;
        return current.get();
    }
}
