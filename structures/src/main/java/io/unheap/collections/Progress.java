package io.unheap.collections;

import java.util.Locale;

/** What an algorithm promises when threads are delayed, from the weakest promise to the strongest. */
public enum Progress {
    /** A delayed thread can hold up the others. */
    BLOCKING,
    /** An operation ends if it runs alone for long enough. */
    OBSTRUCTION_FREE,
    /** Some operation always ends. */
    LOCK_FREE,
    /** Every operation ends in a bounded number of its own steps, allocation aside. */
    WAIT_FREE;

    /** Returns the name in kebab case. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
