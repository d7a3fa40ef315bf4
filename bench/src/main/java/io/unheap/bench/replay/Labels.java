package io.unheap.bench.replay;

/** What tables and charts call a contender. */
final class Labels {
    static final String AGRONA_NOTE =
            "* Agrona's and fastutil's collections are unsynchronised: that book can have no concurrent readers.";
    static final String CONTROL_NOTE =
            "The control receives each event and does no work: it shows the floor that the machine sets.";

    private Labels() {}

    static String of(String contender) {
        return contender.equals(Contender.AGRONA) ? "agrona+fastutil*" : contender;
    }
}
