package io.unheap.bench.lab;

import io.unheap.bench.cli.Json;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Tells a JMH benchmark which cell it runs. A set-up method gets it by naming it as an argument. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter
public class CellParameter {
    /** The name of the field, as JMH's options want it. */
    public static final String NAME = "cellJson";

    @Param("")
    public String cellJson;

    public LabCell cell() {
        return Json.parse(cellJson, LabCell.class);
    }
}
