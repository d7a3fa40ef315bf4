package io.unheap.bench.lab.contender;

/** A peer is not on the class path. Its cells are skipped. */
public final class MissingPeerException extends RuntimeException {
    private static final long serialVersionUID = 1;

    MissingPeerException(String message) {
        super(message);
    }
}
