package io.unheap.explorer;

/**
 * What the explorer needs to know about a kind of collection.
 *
 * @param <C> the collection's interface
 */
public interface Model<C> {
    /** Reads what the collection holds while no other thread runs. It may take elements out if it puts them back. */
    Contents contents(C collection);

    /** Makes up a call, without running it. */
    Call next(C collection, Dice dice);
}
