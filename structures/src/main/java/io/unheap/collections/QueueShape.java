package io.unheap.collections;

import java.util.Locale;

/**
 * How many threads use each end of a ring at once. An end that serves one thread needs no CAS.
 *
 * <p>"One" means one at a time. The role may pass to another thread over any happens-before edge, such as a lock, a
 * volatile field, or starting or joining a thread. Two threads that use such an end at once may lose, repeat or garble
 * elements, and get an {@link IllegalStateException} if the ring notices. They cannot touch memory outside the ring.
 */
public enum QueueShape {
    /** One producer and one consumer. */
    ONE_TO_ONE,
    /** Any number of producers, and one consumer. */
    MANY_TO_ONE,
    /** One producer, and any number of consumers. */
    ONE_TO_MANY,
    /** Any number of producers and consumers. */
    MANY_TO_MANY;

    /** Returns whether several threads may offer at once. */
    public boolean hasManyProducers() {
        return this == MANY_TO_ONE || this == MANY_TO_MANY;
    }

    /** Returns whether several threads may poll at once. */
    public boolean hasManyConsumers() {
        return this == ONE_TO_MANY || this == MANY_TO_MANY;
    }

    /** Returns the name in kebab case. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
