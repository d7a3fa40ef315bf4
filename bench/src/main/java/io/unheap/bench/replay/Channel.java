package io.unheap.bench.replay;

/** A queue of events from one thread to one other. Each event is one message, with all its fields and a stamp. */
interface Channel {
    /** The sender never has more events than this on their way. */
    int CAPACITY = 4096;

    /** The most events that one call of {@link Inbox#receive} passes on. */
    int BATCH = 64;

    /** What is done with each event that arrives. */
    interface Receiver {
        void on(long stamp, int type, int symbol, long id, long size, long price, boolean buy);
    }

    /** The receiving end. */
    interface Inbox {
        /** Passes the oldest events to the receiver, and returns how many. */
        int receive();
    }

    /** Sends the event at {@code words[at]}, or returns false if there is no room for it. */
    boolean send(long[] words, int at, long stamp);

    /** Returns the receiving end. The thread that will use it calls this, once. */
    Inbox open(Receiver receiver);
}
