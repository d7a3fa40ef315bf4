package io.unheap.facade;

import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;

/**
 * How to call a user's function on a map's value. It lets one loop serve both kinds of function without wrapping either,
 * which would allocate.
 *
 * @param <F> the type of the function
 */
public interface Remapping<F> {
    Remapping<LongUnaryOperator> UNARY = (function, current, operand) -> function.applyAsLong(current);
    Remapping<LongBinaryOperator> BINARY = LongBinaryOperator::applyAsLong;

    /** Returns what the function makes of a value. */
    long apply(F function, long current, long operand);
}
