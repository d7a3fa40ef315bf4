package io.unheap.parts;

import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;

/** Tells Flight Recorder that a table has begun to resize. The event class loads only once the recorder has started. */
public final class ResizeEvent {
    private static final boolean ENABLED =
            ModuleLayer.boot().findModule("jdk.jfr").isPresent();

    private ResizeEvent() {}

    /** Records one resize. */
    public static void emit(String algorithm, long fromBuckets, long toBuckets) {
        if (ENABLED && FlightRecorder.isInitialized()) {
            Resize.emit(algorithm, fromBuckets, toBuckets);
        }
    }

    @Name("io.unheap.Resize")
    @Label("Table Resize")
    @Category("Unheap")
    static final class Resize extends Event {
        String algorithm = "";
        long fromBuckets;
        long toBuckets;

        static void emit(String algorithm, long fromBuckets, long toBuckets) {
            Resize event = new Resize();
            event.algorithm = algorithm;
            event.fromBuckets = fromBuckets;
            event.toBuckets = toBuckets;
            event.commit();
        }
    }
}
