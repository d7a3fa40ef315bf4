package io.unheap.bench.stress;

/** A collection did what no correct one could. */
final class WrongResultException extends RuntimeException {
    private static final long serialVersionUID = 1;

    WrongResultException(String message) {
        super(message);
    }
}
